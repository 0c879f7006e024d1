% Goals that =../2 builds, or seems to.
p(1).
q(a).
p(x,y).
main :-
    ignore((G =.. [p,X], fail)), G = q(Y), G, s1(X-Y),
    \+ \+ H =.. [p,Z], H = q(W), H, s2(Z-W),
    N = (','), I =.. [N,p(A),q(B)], I, s3(A-B),
    C = (:), J =.. [C,user,q(D)], J, s4(D),
    K =.. [p,E], setarg(1,K,_), K, s5(E),
    L =.. [p,F], call(L,V), s6(F-V),
    O = (;), P =.. [O,p(R),q(R)], forall(P,s7(R)),
    S = (\+), T =.. [S,p(2)], T, s8(a).
:- include('probes.inc').
