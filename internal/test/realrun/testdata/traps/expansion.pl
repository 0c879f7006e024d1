% Code that is rewritten as it loads.
:- module(expansion, []).

term_expansion(generate, made(X, X)).
term_expansion(changed(a), changed(_)).
goal_expansion(ground_it(_), true).

generate.
changed(a).
ground_it(a).

trap_generated :- made(A, B), seen_generated(A, B).

trap_changed :- changed(X), seen_changed(X).

trap_goal :- ground_it(X), seen_goal(X).

:- if(current_prolog_flag(bounded, true)).
sized(a) :- !.
:- else.
sized(_).
:- endif.

trap_conditional :- sized(X), seen_conditional(X).

seen_generated(_, _). seen_changed(_). seen_goal(_). seen_conditional(_).
