% Loops that may skip an argument, or stop early.
f1(0,_) :- !.
f1(N,T) :- arg(N,T,A), (A = 1 ; true), M is N-1, f1(M,T).
f2(0,_) :- !.
f2(N,T) :- arg(N,T,A), \+ \+ A = 1, M is N-1, f2(M,T).
f3(N,T) :- N > 0, !, arg(N,T,a), M is N-1, ignore(f3(M,T)).
f3(0,_) :- fail.
f4(N,_) :- N =< 2, !.
f4(N,T) :- arg(N,T,a), M is N-1, f4(M,T).
f5(I,T) :- arg(I,T,a), !, J is I+1, f5(J,T).
f5(_,_).
f6(N,T) :- (N =:= 0 -> true ; arg(N,T,A), M is N-1, f6(M,T), (N =:= 1 -> true ; A = a)).
f7(I,T) :- arg(I,T,X), !, X = a, J is I+1, f7(J,T).
f7(_,_).
f8(N,T) :- N > 0, arg(N,T,a), M is N-1, f8(M,T).
f8(_,_).
main :-
    forall((functor(T,f,2), f1(2,T)), s1(T)),
    functor(U,f,2), f2(2,U), s2(U),
    functor(W,f,3), f4(3,W), s4(W),
    X = f(_,b,_), functor(X,_,_), f5(1,X), s5(X),
    functor(Y,f,2), f6(2,Y), s6(Y),
    functor(Z,f,2), f7(2,Z), s7(Z),
    forall((functor(V,f,2), f8(2,V)), s8(V)).
:- include('probes.inc').
