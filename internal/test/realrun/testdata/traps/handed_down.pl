% Assignments to a term that one clause makes and hands down, where a caller sees them all the same.
:- module(handed_down, []).

put(S) :- setarg(1, S, f(X, X)).
put_for_good(S) :- nb_setarg(1, S, f(X, X)).
new(c(0)).
same(X, X).
wrap(X, w(X)).

trap_returned :- returned(S), seen_returned(S).
returned(Out) :- new(S), Out = S, put(S).

trap_returned_inside :- T = t(_), inside(T), seen_inside(T).
inside(t(Out)) :- S = c(0), Out = g(S), put_for_good(S).

trap_passed_through :- T = c(0), through(T), seen_through(T).
through(T) :- same(T, S), put(S).

trap_unwrapped :- T = c(0), unwrapped(T), seen_unwrapped(T).
unwrapped(T) :- wrap(T, W), W = w(S), put(S).

trap_one_branch :- T = c(0), forall(one_branch(T), seen_branch(T)).
one_branch(T) :- ( S = c(0) ; S = T ), put(S).

trap_swapped :- T = c(0), swapped(T), seen_swapped(T).
swapped(T) :- S = c(0), turn(S, T, 1).
turn(S, _, 0) :- put(S).
turn(S, T, 1) :- turn(T, S, 0).

trap_twice_in_one_call :- T = c(0), twice(T), seen_twice(T).
twice(T) :- pick(T, S, S), put(S).
pick(T, T, c(_)).

trap_published :- published, b_getval(handed, S), seen_published(S).
published :- new(S), b_setval(handed, S), put(S).

trap_fetched :- T = c(0), b_setval(handed, T), fetched, seen_fetched(T).
fetched :- fetch(S), put(S).
fetch(S) :- b_getval(handed, S), ground(S).

trap_in_closure :- T = c(0), in_closure(T), seen_closure(T).
in_closure(T) :- maplist(put, [T]).

trap_retried :- retried.
retried :- new(S), member(_, [1, 2]), seen_retried(S), put_for_good(S), fail.
retried.

trap_array_cell :- T = c(0), cell(T), seen_cell(T).
cell(T) :- functor(A, a, 1), arg(1, A, T), arg(1, A, S), put(S).

seen_returned(_). seen_inside(_). seen_through(_). seen_unwrapped(_). seen_branch(_). seen_swapped(_).
seen_twice(_). seen_published(_). seen_fetched(_). seen_closure(_). seen_retried(_). seen_cell(_).
