% A global variable gives the very term that it holds.
main :- nb_setval(k, c(0)), nb_getval(k,C), s1(C), bump, s2(C), nb_getval(k,D), s3(D).
bump :- nb_getval(k,C), nb_setarg(1,C,a).
:- include('probes.inc').
