% An assignment changes what a global variable holds.
main :-
    nb_setval(k, c(0)), bump, nb_getval(k,D), s3(D),
    b_setval(j,f(X)), X = 1, b_getval(j,J), s1(J).
bump :- nb_getval(k,C), nb_setarg(1,C,g(_)).
:- include('probes.inc').
