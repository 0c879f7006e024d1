% Dynamic predicates and records.
:- module(database, []).

:- dynamic inner/2, late/1, rule/0, given/1, by_helper/1, by_closure/1, built/1, counter/1, source/1, chained/1.
:- dynamic emptied/1, front/1, body/1, qualified/1, twin/1.
hold(X, X).

trap_inner_sharing :- assertz(inner(X, f(X))), inner(A, B), seen_inner(A, B).

trap_asserted_after_first_read :- assertz(late(a)), between(1, 2, N), late(X), seen_late(X), assertz(late(_)), N = 2, var(X).

trap_rule_calls_static :- seen_by_rule(a), assertz(( rule :- seen_by_rule(_) )), rule.

given(a).
trap_source_and_asserted :- assertz(given(f(_))), given(f(X)), seen_given(X).

trap_helper :- remember(by_helper(_)), by_helper(X), seen_helper(X).
remember(Fact) :- assertz(Fact).

trap_closure :- maplist(assertz, [by_closure(_)]), by_closure(X), seen_closure(X).

trap_built :- Fact =.. [built, _], assertz(Fact), built(X), seen_built(X).

trap_retract :- assertz(counter(f(Y, Y))), retract(counter(f(A, B))), seen_retracted(A, B).

source(_).
trap_copied_between :- source(X), assertz(chained(X)), chained(Y), seen_chained(Y).

emptied(a) :- !.
emptied(_).
trap_retract_removes_cut :- retract(( emptied(a) :- _ )), emptied(X), seen_emptied(X).

front(a) :- !.
trap_asserta_precedes_cut :- asserta(front(_)), front(X), seen_front(X).

trap_undeclared :- assertz(undeclared(X, X)), undeclared(A, B), seen_undeclared(A, B).

body(X) :- hold(X, _).
trap_clause_body :- clause(body(A), B), seen_body(A, B).

trap_clause_of_static :- clause(hold(A, B), true), seen_static(A, B).

trap_qualified :- context_module(M), assertz(M:qualified(_)), qualified(X), seen_qualified(X).

trap_copied_clauses :- copy_predicate_clauses(source/1, twin/1), twin(X), seen_twin(X).

trap_record :- recorda(key, r(X, X)), recorded(key, r(A, B)), seen_record(A, B).

trap_recorded_goal :- seen_recorded(a), recorda(goal, seen_recorded(_)), recorded(goal, G), G.

seen_inner(_, _). seen_late(_). seen_by_rule(_). seen_given(_). seen_helper(_). seen_closure(_).
seen_built(_). seen_retracted(_, _). seen_chained(_). seen_emptied(_). seen_front(_). seen_undeclared(_, _).
seen_body(_, _). seen_static(_, _). seen_qualified(_). seen_record(_, _). seen_recorded(_).
seen_twin(_).
