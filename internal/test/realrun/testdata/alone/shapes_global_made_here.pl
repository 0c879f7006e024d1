% A term that a clause makes and assigns to may be in a global variable.
mk(T) :- T = f(a), b_setval(j,T), setarg(1,T,_).
main :- mk(_), b_getval(j,U), s2(U).
:- include('probes.inc').
