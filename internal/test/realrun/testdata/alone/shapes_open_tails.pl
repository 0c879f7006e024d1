% The tail of a difference list may become anything.
a([a|T],T).
b([_|T],T).
c(L,L).
ab(S0,S) :- a(S0,S1), c(S1,S2), a(S2,S).
main :-
    ab(L,T), s1(L),
    T = [1], s2(L),
    ab(M,U), U = foo, s3(M),
    ab(N,N), s4(N),
    ab(O,V), V = [_|_], s5(O),
    b(P,Q), Q = [], s6(P),
    ab([X,Y|Z],W), s7(f(X,Y,Z,W)).
:- include('probes.inc').
