% Stored clauses with open fields and bodies.
:- dynamic d/2, r/1.
d(0,_).
mk(f(a,_)).
mk(g(_)).
mk(_).
main :-
    assertz(d(1,f(a,_))), forall(mk(X), assertz(d(2,X))), forall(d(A,B), s1(A-B)),
    assertz((r(f(Y)) :- Y = 1.5 ; true)), forall(r(Z), s2(Z)),
    assertz(r(k(W,W))), r(k(1,V)), s3(V),
    forall(clause(r(H),Bd), s4(H-Bd)),
    forall(retract(d(C,D)), s5(C-D)).
:- include('probes.inc').
