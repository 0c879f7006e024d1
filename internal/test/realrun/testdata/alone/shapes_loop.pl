% Loops over arg/3 that leave a hole.
fill(0,_) :- !.
fill(N,T) :- arg(N,T,x), M is N-2, M >= 0, fill(M,T).
fill2(0,_) :- !.
fill2(N,T) :- (N =:= 2 -> true ; arg(N,T,x)), M is N-1, fill2(M,T).
fill3(1,_) :- !.
fill3(N,T) :- arg(N,T,x), M is N-1, fill3(M,T).
fill4(0,_).
fill4(N,T) :- N > 0, arg(N,T,f(_)), M is N-1, fill4(M,T).
up(I,N,_) :- I >= N, !.
up(I,N,T) :- arg(I,T,1), J is I+1, up(J,N,T).
ok(0,_) :- !.
ok(N,T) :- arg(N,T,1), M is N-1, ok(M,T).
n(4).
main :-
    n(N), functor(T,f,N), fill(N,T), s1(T),
    functor(U,f,N), fill2(N,U), s2(U),
    functor(V,f,N), fill3(N,V), s3(V),
    functor(W,f,N), fill4(N,W), s4(W),
    functor(X,f,N), up(1,N,X), s5(X),
    K is N-1, functor(Y,f,N), ok(K,Y), s6(Y).
:- include('probes.inc').
