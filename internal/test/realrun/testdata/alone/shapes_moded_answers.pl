% A moded argument is stored apart from the others, and so no longer shares with them.
:- table p(_,lattice(j/3)), q(_,max,min), r(_,po(lt/2)), t(_,last), u(lattice(j)), v(_,sum).
j(A,B,C) :- s9(A-B), C = [A|B].
p(a,1).
p(a,x).
p(a,"s").
p(_,1.5).
q(a,1,z).
q(a,2,y).
q(a,0,f(_)).
lt(A,B) :- s8(A-B), A @< B.
r(a,1).
r(a,f(_)).
t(X,X).
t(a,b).
u(1).
u(2).
v(a,1).
v(a,1.5).
main :-
    forall(p(K,V),s1(K-V)),
    q(a,A,B), s2(A-B),
    forall(r(a,R),s3(R)),
    forall(t(X,Y),s4(X-Y)),
    u(U), s5(U),
    v(a,S), s6(S).
:- include('probes.inc').
