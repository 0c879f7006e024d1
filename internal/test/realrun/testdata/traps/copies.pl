% Copies, which keep inner sharing, and the goals that make them.
:- module(copies, []).

trap_findall_inner :- findall(f(X, X), true, [T]), T = f(A, B), seen_inner(A, B).

trap_findall_keeps_unbound :- findall(X, X = a, _), seen_template(X).

trap_findall_tail :- findall(X, member(X, [a]), L, Tail), seen_tail(L, Tail).

trap_findall_empty :- findall(_, fail, L, Tail), seen_empty(L, Tail).

trap_findall_result_binds :- findall(X, member(X, [f(Y, Y)]), [f(A, B)]), seen_result(A, B).

trap_bagof_joins_witnesses :- bagof(V, keyed(K, V), [A, B]), seen_witnesses(K, A, B).
keyed(k(X), X).
keyed(k(X), f(X)).

trap_bagof_hidden_variable :- hold(f(K), T), bagof(V, ( T = f(W), keyed(W, V) ), L), seen_hidden(K, L).
hold(X, X).

trap_bagof_variable_goal :- hold(K^keyed(K, V), G), bagof(V, G, L), seen_variable_goal(K, L).

trap_bagof_closure :- collect(V, keyed(K, V), L), seen_bagof_closure(K, L).
collect(T, G, L) :- bagof(T, G, L).

trap_bagof_aliased_template :- T = f(K), bagof(T, keyed(K, _), L), seen_aliased_template(K, L).

trap_setof_drops :- setof(X, twice(K, X), L), seen_setof(K, L).
twice(k(X), X).
twice(k(X), X).

trap_aggregate :- aggregate(bag(V), keyed(K, V), L), seen_aggregate(K, L).

trap_ball_undoes :- catch(( X = a, throw(ball(X, _)) ), ball(A, B), true), seen_undone(X, A, B).

trap_system_error :- catch(atom_length(f(X, X), _), error(type_error(_, T), _), true), seen_error(T).

trap_sort_counts :- sort([X, X, X], L), seen_sorted(X, L).

trap_variables_counts :- term_variables(f(X, X), L), seen_variables(X, L).

trap_copy_into_shared :- copy_term(f(X, X), f(A, B)), seen_copy(A, B).

trap_message :- thread_self(Me), thread_send_message(Me, m(X, X)), thread_get_message(m(A, B)), seen_message(A, B).

trap_thread :- thread_create(( X = a, seen_in_thread(_, _) ), T), thread_join(T), seen_after_thread(X).

trap_concurrent :- concurrent(2, [X = a, ( var(X), seen_in_parallel(X) )], []), seen_after_parallel(X).

trap_read :- term_to_atom(f(A, B), 'f(X, X)'), seen_read(A, B).

trap_sink :- format(codes(Codes, Tail), "a", []), seen_sink(Codes, Tail).

trap_format_calls :- format("~@", [( seen_in_format(A), A = B )]), seen_after_format(A, B).

:- table answer/2, left/2, shortest(_, min), joined(lattice(join/3)).

trap_table :- answer(A, B), seen_answer(A, B).
answer(f(X), X).

trap_table_recursion :- left(A, B), seen_left(A, B).
left(X, Y) :- left(Y, X).
left(a, _).

trap_table_mode :- shortest(K, N), seen_shortest(K, N).
shortest(f(X, X), 1).

trap_table_lattice :- joined(T), seen_joined(T).
joined(a).
joined(b).
join(_, _, f(X, X)).

:- table moded(_, first).
trap_table_moded_call :- moded(a, _).
moded(K, V) :- seen_moded(K, V), V = b.

seen_inner(_, _). seen_template(_). seen_tail(_, _). seen_empty(_, _). seen_result(_, _).
seen_witnesses(_, _, _). seen_hidden(_, _). seen_variable_goal(_, _). seen_bagof_closure(_, _).
seen_aliased_template(_, _). seen_setof(_, _). seen_aggregate(_, _). seen_undone(_, _, _). seen_error(_).
seen_sorted(_, _). seen_variables(_, _). seen_copy(_, _). seen_message(_, _). seen_in_thread(_, _).
seen_after_thread(_). seen_in_parallel(_). seen_after_parallel(_). seen_read(_, _). seen_sink(_, _).
seen_in_format(_). seen_after_format(_, _). seen_answer(_, _). seen_left(_, _). seen_shortest(_, _).
seen_joined(_). seen_moded(_, _).
