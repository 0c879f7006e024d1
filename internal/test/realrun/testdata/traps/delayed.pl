% Goals that run later, attributes and constraints.
:- module(delayed, []).

:- use_module(library(clpfd)).

trap_woken_in_callee :- freeze(Go, A = f(B)), wake(Go), seen_woken(A, B).
wake(now).

trap_frozen_in_callee :- plan(Go, A, B), seen_planned(A, B), wake(Go), seen_carried_out(A, B).
plan(Go, A, B) :- freeze(Go, A = B).

trap_later_state :- freeze(Go, seen_later(A, B)), A = f(B, B), wake(Go).

trap_never_run :- freeze(_, A = a), seen_never(A).

trap_woken_by_builtin :- freeze(N, A = B), N is 1 + 1, seen_by_builtin(A, B).

trap_woken_in_negation :- freeze(Go, A = B), \+ ( wake(Go), seen_in_negation(A, B), fail ).

trap_woken_inside_callee :- freeze(Go, A = B), wake_and_look(Go, A, B).
wake_and_look(Go, A, B) :- var(A), Go = now, seen_inside(A, B).

trap_unbound_no_more :- freeze(Go, A = a), var(A), wake(Go), seen_not_unbound(A).

trap_link_through_dropped :- chain(A, B), A = f(X), seen_chained(X, B).
chain(A, B) :- freeze(A, A = Middle), freeze(Middle, Middle = B).

trap_brings_new_sharing :- when(ground(G), twins(A, B)), G = a, seen_twins(A, B).
twins(f(X, X), X).

trap_copied_goal :- freeze(Go, A = B), copy_term(t(Go, A, B), t(Go2, A2, B2)), wake(Go2), seen_copied(A2, B2).

trap_collected_goal :- findall(t(Go, A, B), plan(Go, A, B), [t(now, C, D)]), seen_collected(C, D).

trap_thrown_goal :- catch(( plan(Go, A, B), throw(t(Go, A, B)) ), t(G, C, D), true), wake(G), seen_thrown(C, D).

trap_thrown_attribute :- catch(( freeze(X, X = f(a)), throw(t(X)) ), t(Z), true), var(Z), Z = f(Y), seen_caught(Y).

trap_recorded_goal :- plan(Go, A, B), recorda(plan, t(Go, A, B)), recorded(plan, t(G, C, D)), wake(G), seen_recorded(C, D).

trap_recorded_attribute :-
    \+ \+ ( freeze(X, X = f(a)), recorda(waiting, X) ), recorded(waiting, Z), var(Z), Z = f(Y), seen_replayed(Y).

trap_sent_attribute :-
    thread_self(Me), \+ \+ ( dif(X, a), thread_send_message(Me, X) ), thread_get_message(Z), var(Z),
    ( Z = a -> R = a ; true ), seen_sent(R).

trap_engine_attribute :- engine_create(X, freeze(X, X = f(a)), E), engine_next(E, Z), var(Z), Z = f(Y), seen_yielded(Y).

trap_global_goal :- plan(Go, A, B), nb_setval(plan, t(Go, A, B)), nb_getval(plan, t(G, C, D)), wake(G), seen_stored(C, D).

trap_attribute :- put_attr(V, delayed, f(A)), attribute(V, B), seen_attribute(A, B).
attribute(V, B) :- get_attr(V, delayed, f(B)).

trap_hook :- put_attr(V, delayed, f(A)), V = g(B), seen_after_hook(A, B).
attr_unify_hook(f(A), Other) :- seen_in_hook(A, Other), A = Other.

trap_residue :- dif(A, B), term_attvars(A, Vs), seen_residue(Vs, B).

trap_constraint_aliases :- A #= B + Zero, Zero = 0, seen_constraint(A, B).

trap_constraint_grounds :- A #= B + 1, B = 1, seen_propagated(A).

trap_constraint_waits :- 6 #= A * B, seen_waiting(A, B).

trap_cleanup_after_cut :- call_cleanup(member(_, [a, b]), A = B), seen_before_cut(A, B), !, seen_after_cut(A, B).

trap_cleanup_on_failure :- \+ setup_call_cleanup(true, ( A = a, fail ), seen_in_cleanup(A)).

trap_continuation :- reset(suspended(A, B), ball(C), K), seen_suspended(A, C), C = B, call(K).
suspended(A, B) :- shift(ball(A)), seen_resumed(A, B), A = a.

seen_woken(_, _). seen_planned(_, _). seen_carried_out(_, _). seen_later(_, _). seen_never(_).
seen_by_builtin(_, _). seen_in_negation(_, _). seen_inside(_, _). seen_not_unbound(_). seen_chained(_, _).
seen_twins(_, _). seen_copied(_, _). seen_collected(_, _). seen_thrown(_, _). seen_recorded(_, _).
seen_stored(_, _). seen_attribute(_, _). seen_after_hook(_, _). seen_in_hook(_, _). seen_residue(_, _).
seen_constraint(_, _). seen_propagated(_). seen_waiting(_, _). seen_before_cut(_, _). seen_after_cut(_, _).
seen_in_cleanup(_). seen_suspended(_, _). seen_resumed(_, _).
seen_caught(_). seen_replayed(_). seen_sent(_). seen_yielded(_).
