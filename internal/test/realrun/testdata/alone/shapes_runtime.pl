% Goals that are built at run time.
a(1).
b(x).
c(1.5, "s").
c(q).
run(G, X) :- call(G, X).
tab(a).
tab(b).
tab(c(_)).
main :-
    forall((tab(G), run(G,X)), s1(X)),
    member(N,[a,b]), T =.. [N,Y], T, s2(Y),
    functor(U,c,1), U, s3(U),
    atom_concat(a,'',M), call(M,Z), s4(Z),
    H = (a(V),b(W)), call(H), s5(V-W),
    fail.
main.
:- include('probes.inc').
