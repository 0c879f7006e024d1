% Collections with free variables and open tails.
f(1,a).
f(2,"s").
f(x,_).
main :-
    forall(bagof(X,f(X,Y),L), (s1(Y), s2(L))),
    findall(Z,f(Z,_),M,T), s3(M),
    T = t, s4(M),
    aggregate_all(max(A,B),member(A-B,[1-a,2-b]),R), s5(R),
    findall(Q,fail,E), s6(E),
    aggregate_all(count,fail,C), s7(C),
    setof(K-V,f(K,V),S), s8(S),
    tabling_free.
tabling_free :- findnsols(1,X,f(X,_),L), s9(L).
:- include('probes.inc').
