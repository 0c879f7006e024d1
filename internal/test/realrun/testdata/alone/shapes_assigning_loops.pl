% Loops that assign, or whose term is another than it seems.
ok(0,_) :- !.
ok(N,T) :- arg(N,T,1), M is N-1, ok(M,T).
hole(0,_) :- !.
hole(N,T) :- arg(N,T,1), (N =:= 1 -> setarg(2,T,_) ; true), M is N-1, hole(M,T).
rep(0,_) :- !.
rep(N,T) :- arg(N,T,A), A = 1, setarg(N,T,g(_)), M is N-1, rep(M,T).
cp(0,_,_) :- !.
cp(N,A,B) :- arg(N,A,X), arg(N,B,X), M is N-1, cp(M,A,B).
main :-
    functor(T,f,2), hole(2,T), s1(T),
    functor(U,f,2), rep(2,U), s2(U),
    (functor(V,f,3) ; V = f(_,_,_,_)), ok(3,V), s3(V),
    functor(W,f,2), cp(2,f(_,a),W), s4(W),
    functor(X,f,2), \+ \+ ok(2,X), s5(X),
    findall(x,functor(Y,f,1),_), Y = f(_,_), ok(1,Y), s6(Y),
    ignore((functor(Z,f,1),fail)), Z = f(_,_), ok(1,Z), s7(Z),
    fail.
main.
:- include('probes.inc').
