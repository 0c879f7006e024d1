% A directive may set a global variable.
:- initialization(nb_setval(z,f(1))).
main :- nb_getval(z,Z), s1(Z), nb_setval(z,a), forall(nb_current(_,V), s2(V)).
:- include('probes.inc').
