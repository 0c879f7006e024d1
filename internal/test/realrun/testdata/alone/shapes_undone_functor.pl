% A call of functor/3 that was undone, or never ran, says nothing of the term.
ok(0,_) :- !.
ok(N,T) :- arg(N,T,1), M is N-1, ok(M,T).
a :- T = f(_,_), (\+ functor(T,f,1) -> ok(1,T), s1(T) ; true).
b :- T = f(_,_), (functor(T,f,1) -> true ; ok(1,T), s2(T)).
c :- T = f(_,_), catch((functor(U,f,1),throw(x)),_,true), U = T, ok(1,U), s3(U).
d :- forall(functor(T,f,1),true), T = f(_,_), ok(1,T), s4(T).
e :- freeze(_,functor(T,f,1)), T = f(_,_), ok(1,T), s5(T).
f :- maplist([_]>>functor(T,f,1),[]), T = f(_,_), ok(1,T), s6(T).
g :- T = f(_,_), not(functor(T,f,1)), ok(1,T), s7(T).
h :- T = f(_,_), forall(fail, functor(T,f,1)), ok(1,T), s8(T).
main :- a,b,c,d,e,f,g,h.
:- include('probes.inc').
