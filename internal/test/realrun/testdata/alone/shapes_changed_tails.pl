% A difference list is assigned to, or ends on only some paths.
cp([],T,T).
cp([X|Xs],[X|R],T) :- cp(Xs,R,T).
e(L,T) :- (L = T ; L = [x|T] ; L = [y]).
main :-
    cp([1,2],L,T), cp([a],T,U), s1(L),
    U = [], s2(L),
    forall((e(A,B), B = []), s3(A)),
    cp([1],C,D), C = [_,z|E], s4(D),
    E = 1.5, s5(C),
    cp([1],F,G), setarg(1,F,k), G = [], s6(F),
    cp([1],H,I), setarg(2,H,k), s7(H-I).
:- include('probes.inc').
