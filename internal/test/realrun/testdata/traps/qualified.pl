% Meta-arguments, which arrive with a module in front of them, and closures that are also data.
:- module(qualified, []).

hold(X, X).

:- meta_predicate sensitive(:), split(:, -), goal(0), complete(0).

trap_unbound_gets_module :- sensitive(_).
sensitive(X) :- seen_sensitive(X).

trap_head_takes_module_off :- split(f(A), R), seen_split(A, R).
split(M:X, M-X).

trap_unbound_goal_gets_module :- goal(_).
goal(G) :- seen_goal(G).

trap_goal_bound_by_callee :- complete(G), seen_completed(G).
complete(_:G) :- G = hold(_, _), call(G).

trap_closure_returned :- return(hold(A), G), call(G, B), seen_returned(A, B).
return(G, G) :- call(G, _).

trap_closure_copied :- copy(hold(A), B), seen_copied(A, B).
copy(G, X) :- copy_term(G, H), call(H, X).

trap_closure_collected :- collect(hold(A), L), seen_collected(A, L).
collect(G, L) :- findall(G, call(G, a), L).

:- table tabled/2.
trap_closure_tabled :- tabled(hold(A), B), seen_tabled(A, B).
tabled(G, X) :- call(G, X).

trap_closure_of_another_module :- lists:maplist(qualified:hold(A), [B]), seen_other_module(A, B).

seen_sensitive(_). seen_split(_, _). seen_goal(_). seen_completed(_). seen_returned(_, _). seen_copied(_, _).
seen_collected(_, _). seen_tabled(_, _). seen_other_module(_, _).
