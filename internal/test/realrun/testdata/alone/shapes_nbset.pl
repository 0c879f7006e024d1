% Libraries assign too.
:- use_module(library(nb_set)).
main :-
    empty_nb_set(S), s1(S),
    add_nb_set(a,S), s2(S),
    nb_set_to_list(S,L), s3(L),
    ht_new(H), ht_put(H,a,1), s4(H),
    ht_get(H,a,V), s5(V).
:- include('probes.inc').
