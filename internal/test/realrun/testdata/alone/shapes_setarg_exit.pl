% An assignment in a callee changes the arguments of its callers.
p(T) :- q(T), s1(T).
q(T) :- T = f(a), r(T).
r(T) :- setarg(1,T,1).
main :- p(X), s2(X), Y = f(a), p(Y), s3(Y).
:- include('probes.inc').
