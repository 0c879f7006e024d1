% Moded tabling makes answers that no clause gives.
:- table p(_,max), q(_,lattice(j/3)), r(_,sum), t/1, u(_,po('<'/2)), w(_,first).
p(a,1).
p(a,b).
q(a,1).
q(a,2).
j(A,B,A-B).
r(a,1).
r(a,2).
t(a).
t(f(X)) :- t(X), atom(X).
u(a,1).
u(a,2).
w(a,x).
w(a,y).
main :-
    p(a,P), s1(P),
    q(a,Q), s2(Q),
    r(a,R), s3(R),
    forall(t(T), s4(T)),
    u(a,U), s5(U),
    w(a,W), s6(W).
:- include('probes.inc').
