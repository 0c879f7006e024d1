% Terms that look alike and differ, or look different and are equal.
:- module(constants, []).

:- use_module(library(semweb/rdf_db)).

trap_string_is_no_atom :- first("a", R), seen_string(R).
trap_float_is_no_integer :- first(1.0, R), seen_float(R).
trap_zero_has_a_sign :- first(-0.0, R), seen_zero(R).
trap_deep_difference :- first(f(g(h(i(j(k))))), R), seen_deep(R).
first(a, a) :- !.
first(1, a) :- !.
first(0.0, a) :- !.
first(f(g(h(i(j(l))))), a) :- !.
first(_, _).

trap_spellings :- 0x10 = 16, 0'a = 97, 1.0e1 = 10.0, 1r2 = 2r4, 1_000 = 1000, 2r1 = 2, 'a\x41\' = aA, seen_spellings(_).

trap_empty_list_is_no_atom :- ( '[]' = [] -> R = a ; true ), seen_empty_list(R).

trap_no_arguments :- ( f() = f -> R = a ; true ), seen_no_arguments(R).

trap_dict_order :- _{a: X, b: Y} = _{b: 1, a: Z}, seen_dict_order(X, Y, Z).

trap_guard_only_matches :- guarded(_, R), seen_guarded(R).
guarded(X, R), X = f(_) => R = a.
guarded(_, _) => true.

:- rdf_meta typed(r, -).
trap_prefix_is_expanded :- typed('http://www.w3.org/1999/02/22-rdf-syntax-ns#type', X), seen_prefix(X).
typed(rdf:type, _).

seen_string(_). seen_float(_). seen_zero(_). seen_deep(_). seen_spellings(_). seen_empty_list(_).
seen_no_arguments(_). seen_dict_order(_, _, _). seen_guarded(_). seen_prefix(_).
