% An assignment to the value of a global variable.
a :- nb_setval(k,f(a)), nb_getval(k,T), setarg(1,T,_), nb_getval(k,U), s1(U).
b :- T = f(a), b_setval(j,T), nb_setarg(1,T,g(_)), b_getval(j,U), s2(U).
c :- T = f(a), nb_linkval(l,T), put(T), nb_getval(l,U), s3(U).
put(T) :- setarg(1,T,_).
main :- a, b, c.
:- include('probes.inc').
