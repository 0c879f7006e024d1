% The key of a global variable may be computed.
key(k).
main :-
    nb_setval(k,1), key(K), nb_setval(K,a), nb_getval(k,V), s1(V),
    b_setval(j,[]), atom_concat(j,'',J), b_setval(J,f(_)), b_getval(j,W), s2(W),
    G = nb_setval(m,1.5), nb_setval(m,1), call(G), nb_current(m,U), s3(U).
:- include('probes.inc').
