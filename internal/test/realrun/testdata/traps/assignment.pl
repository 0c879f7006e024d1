% Assignment and global variables, which reach terms other than through the arguments.
:- module(assignment, []).

trap_deep_callee :- T = f(g(0)), T = f(Inner), outer(Inner, V), seen_deep(T, V).
outer(C, V) :- inner(C, V).
inner(C, V) :- setarg(1, C, V).

trap_ground_alias_in_caller :- T = c(0), hold(T, Alias), spoil(T), seen_ground_alias(Alias).
hold(X, X).
spoil(T) :- setarg(1, T, f(X, X)).

trap_loses_variable :- T = f(g(X), X), setarg(1, T, a), setarg(2, T, a), seen_lost(T, X).

trap_half_of_a_pair :- V = g(_), T = f(V), U = f(V), setarg(1, T, a), seen_half(T, U).

trap_overwrites_unbound :- functor(T, f, 1), arg(1, T, X), setarg(1, T, g(Y)), seen_overwritten(T, X, Y).

trap_survives_failure :- T = c(0), ( nb_setarg(1, T, f(_)), fail ; seen_after_failure(T) ).

trap_survives_negation :- T = c(0), \+ \+ lasting(T), seen_after_negation(T).
lasting(T) :- nb_setarg(1, T, f(X, X)).

trap_survives_next_clause :- T = c(0), two_clauses(T).
two_clauses(T) :- nb_setarg(1, T, f(_)), fail.
two_clauses(T) :- seen_next_clause(T).

trap_survives_exception :- T = c(0), catch(( lasting(T), throw(out) ), out, seen_after_throw(T)).

trap_overwrites_variable_of_goal :- catch(( T = c(X), nb_setarg(1, T, 1), throw(out) ), out, seen_in_recovery(X)).

trap_seen_by_redo :- T = c(0), between(1, 2, N), seen_on_redo(T), nb_setarg(1, T, f(_)), N = 2.

trap_inside_findall :- T = c(0), findall(x, lasting(T), _), seen_after_findall(T).

trap_inside_forall :- T = c(0), forall(member(_, [a]), lasting(T)), seen_after_forall(T).

trap_through_closure :- T = c(0), maplist(inner(T), [V]), seen_by_closure(T, V).

trap_through_variable_goal :- T = c(0), hold(setarg(1, T, V), G), call(G), seen_by_variable(T, V).

trap_goal_is_assigned_to :- G = seen_assigned_goal(a), setarg(1, G, _), call(G).

trap_global_through_variable_goal :- b_setval(key, A), hold(nb_current(key, a), G), call(G), seen_named_global(A).

trap_through_global :- T = c(0), b_setval(cell, T), through_global(V), seen_by_global(T, V).
through_global(V) :- b_getval(cell, C), setarg(1, C, V).

trap_global_binds :- b_setval(pair, p(A, B)), join_pair, seen_joined(A, B).
join_pair :- b_getval(pair, p(X, X)).

trap_global_set_in_callee :- publish(A), b_getval(published, B), seen_published(A, B).
publish(X) :- b_setval(published, f(X)).

trap_global_read_twice :- nb_setval(twice, f(_)), nb_getval(twice, A), fetch(B), seen_read_twice(A, B).
fetch(B) :- nb_getval(twice, B).

trap_global_from_dropped_variable :- keep, b_getval(kept, A), b_getval(kept, B), seen_kept(A, B).
keep :- b_setval(kept, f(X, X)).

trap_linked :- T = f(X), nb_linkval(link, T), nb_getval(link, f(Y)), seen_linked(X, Y).

trap_dict :- D = t{a: 1}, hold(D, E), b_set_dict(a, D, V), seen_dict(E, V).

trap_shared_ground_copy :- T = c(g(0)), copy_term(T, U), arg(1, T, G), setarg(1, G, V), seen_copy(U, V).

trap_library_assigns :- empty_nb_set(S), add_nb_set(f(_), S), seen_nb_set(S).

trap_hash_table :- ht_new(H), ht_put(H, k, V), ht_get(H, k, W), seen_hash_table(V, W).

seen_deep(_, _). seen_ground_alias(_). seen_lost(_, _). seen_half(_, _). seen_overwritten(_, _, _).
seen_after_failure(_). seen_after_negation(_). seen_next_clause(_). seen_after_throw(_). seen_on_redo(_).
seen_after_findall(_). seen_after_forall(_). seen_by_closure(_, _). seen_by_variable(_, _).
seen_by_global(_, _). seen_joined(_, _). seen_published(_, _). seen_read_twice(_, _). seen_kept(_, _).
seen_linked(_, _). seen_dict(_, _). seen_copy(_, _). seen_nb_set(_). seen_hash_table(_, _).
seen_assigned_goal(_). seen_named_global(_).
seen_in_recovery(_).
