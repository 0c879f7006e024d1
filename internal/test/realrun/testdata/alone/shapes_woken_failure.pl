% A unification with an attributed variable may fail.
p(a) :- !, s1(a).
p(X) :- s2(X).
main :- dif(X,a), p(X), freeze(Y,fail), (Y = 1 -> s3(Y) ; s4(Y)).
:- include('probes.inc').
