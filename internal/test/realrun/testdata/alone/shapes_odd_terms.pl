% Terms with odd names, or with no arguments.
main :-
    functor(W,[],0), s7(W),
    compound_name_arguments(X,f,[]), s8(X),
    X2 = _{a:1}, functor(X2,DN,_), s9(DN),
    X2 =.. DL, s10(DL),
    compound_name_arguments(Y,[],[a]), s11(Y),
    "s" =.. SL, s13(SL),
    D =.. DL, s1(D),
    arg(_,X2,Ar), s2(Ar),
    compound_name_arity(f(),N,A), s3(N-A),
    T =.. [1], s4(T),
    U =.. ['[|]',a,b], s5(U),
    functor([a],N2,_), s6(N2),
    fail.
main.
:- include('probes.inc').
