% Unifications that build cyclic terms where there is no occurs check.
:- module(cycles, []).

in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
hold(X, X).

trap_member :- X = f(A, B), Y = A, Z = B, ( in(X, [Y]) -> seen_member(X, Z) ; true ).

trap_direct :- ( X = f(X, Y) -> seen_direct(X, Y) ; seen_refused(X) ).

trap_in_head :- ( hold(X, f(X, Y)) -> seen_head(X, Y) ; true ).

trap_through_alias :- hold(X, Y), ( X = f(Y, Z, Z) -> seen_alias(Y, Z) ; true ).

trap_crosswise :- ( f(X, Y) = f(g(Y, A), g(X, B)) -> seen_crosswise(X, A, B) ; true ).

trap_repeated :- hold(f(X, X), T), ( T = f(Y, g(Y, Z)) -> seen_repeated(X, Z) ; true ).

trap_append :- ( append([A], L, L) -> seen_append(A, L) ; true ).

trap_append_nothing :- append([], L, L), seen_nothing(L).

trap_argument :- hold(f(X, Y), T), ( arg(1, T, T) -> seen_argument(X, Y) ; true ).

trap_copy :- ( X = f(X, _) -> copy_term(X, C), C = f(D, V), seen_copy(D, V) ; true ).

trap_not_unifiable :- ( X \= f(X) -> seen_apart(X) ; seen_together(X) ).

seen_member(_, _). seen_direct(_, _). seen_refused(_). seen_head(_, _). seen_alias(_, _).
seen_crosswise(_, _, _). seen_repeated(_, _). seen_append(_, _). seen_nothing(_). seen_argument(_, _).
seen_copy(_, _). seen_apart(_). seen_together(_).
