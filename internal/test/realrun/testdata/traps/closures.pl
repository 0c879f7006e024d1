% Closures, lambdas and goals that are built at run time.
:- module(closures, []).

hold(X, X).

trap_closure_links_elements :- maplist(=(_), [A, B]), seen_linked(A, B).

trap_closure_sees_earlier :- maplist(look(_), [f(_), _]).
look(Shared, X) :- seen_earlier(Shared, X), Shared = X.

trap_empty_list :- maplist(=(X), []), maplist([_]>>(X = a), []), seen_untouched(X).

trap_fold :- foldl([E, A0, E-A0]>>true, [X, X], [], R), seen_fold(X, R).

trap_lambda_copies :- L = [Y]>>(X = a, Y = X), call(L, Z), seen_not_bound(X, Z).

trap_lambda_free :- maplist({X}/[Y]>>(X = Y), [A, B]), seen_free(X, A, B).

trap_lambda_bound_global :- X = f(V, V), L = [Y]>>(Y = X), call(L, Z), seen_bound_global(X, Z).

trap_lambda_free_through_alias :- X = f(V), L = {V}/[Y]>>(Y = X), call(L, Z), seen_free_alias(V, Z).

trap_lambda_bound_parameter :- P = f(Q, Q), L = [P]>>true, call(L, Z), seen_parameter(Z).

trap_lambda_extra_arguments :- call([X]>>hold(X), A, B), seen_extra(A, B).

trap_nested_closures :- maplist(maplist(hold), [[A]], [[B]]), seen_nested(A, B).

trap_growing_closure :- grow([a, a, a, a, a, a], hold(A), B), seen_grown(A, B).
grow([], G, X) :- call(G, X).
grow([_|T], G, X) :- grow(T, call(G), X).

trap_closure_taken_apart :- apart(seen_apart(a)).
apart(G) :- call(G), G =.. [Name, _], call(Name, _).

trap_closure_in_data :- seen_in_data(a), handlers([h(H)]), call(H, _).
handlers([h(seen_in_data)]).

trap_built_name :- seen_built(a), atom_concat(seen_, built, Name), G =.. [Name, _], call(G).

trap_read_name :- seen_parsed(a), term_to_atom(G, 'seen_parsed(_)'), call(G).

trap_name_from_codes :- seen_coded(a), atom_codes(Name, "seen_coded"), call(Name, _).

trap_formatted_name :- seen_formatted(a), format(atom(Name), "seen_~w", [formatted]), call(Name, _).

trap_functor_goal :- seen_functor(a), functor(G, seen_functor, 1), G.

trap_alias_in_one_branch :- ( G = hold(A, a) ; G = hold(A, B) ), call(G), A \== a, seen_branch(A, B).

trap_alias_undone :- \+ \+ G = true, hold(A = B, G), G, seen_alias_undone(A, B).

trap_goal_bound_later :- G = ( A = B, H ), H = seen_bound_later(A, B), G.

trap_cut_in_call :- pick(X), seen_cut_is_local(X), var(X).
pick(X) :- call(!), X = a.
pick(_).

trap_cut_in_condition :- choose(X), var(X), seen_condition(X).
choose(X) :- ( !, true -> X = a ; true ).
choose(_).

trap_soft_cut :- ( member(X, [a, _]) *-> var(X) ; true ), seen_soft(X).

trap_cut_needs_its_test :- guard(f(_), A), guard(a, B), seen_guard(A, B).
guard(X, a) :- ground(X), !.
guard(_, _).

trap_cut_needs_its_head :- hold(a, X), head(X, X, _), hold(b, Y), head(X, Y, R), seen_head(R).
head(Z, Z, a) :- !.
head(_, _, _).

trap_matching_head :- match(_, R), seen_match(R).
match(f(_), R) => R = a.
match(_, _) => true.

trap_matching_twice :- same(_, _, R), seen_same(R).
same(X, X, R) => R = a.
same(_, _, _) => true.

trap_unbound_pair_differs :- ( A == B -> R = a ; true ), seen_differs(A, B, R).

trap_occurs_check_fails :- ( unify_with_occurs_check(X, f(X)) -> R = a ; true ), seen_checked(R).

trap_phrase :- phrase(( [A], pushed(B) ), [X], Rest), seen_phrase(A, X, B, Rest).
pushed(B), [B] --> [].

trap_grammar_variable :- hold([A], Body), phrase(Body, L), seen_grammar_variable(A, L).

trap_apply :- apply(hold(A), [B]), seen_applied(A, B).

trap_list_of_goals :- maplist(call, [A = B, seen_listed(A, B)]).

trap_interpreter :- seen_interpreted(a), solve(interpreted).
interpreted :- seen_interpreted(_).
solve(G) :- clause(G, Body), call(Body).

trap_dict_function :- D = _{k: V}, W = D.k, seen_dict(V, W).

seen_linked(_, _). seen_earlier(_, _). seen_untouched(_). seen_fold(_, _). seen_not_bound(_, _).
seen_free(_, _, _). seen_bound_global(_, _). seen_free_alias(_, _). seen_parameter(_). seen_extra(_, _).
seen_nested(_, _). seen_grown(_, _). seen_apart(_). seen_in_data(_). seen_built(_). seen_parsed(_).
seen_coded(_). seen_formatted(_). seen_functor(_). seen_branch(_, _). seen_alias_undone(_, _).
seen_bound_later(_, _). seen_cut_is_local(_). seen_condition(_). seen_soft(_). seen_guard(_, _).
seen_head(_). seen_match(_). seen_same(_). seen_differs(_, _, _). seen_checked(_). seen_phrase(_, _, _, _).
seen_grammar_variable(_, _). seen_applied(_, _). seen_listed(_, _). seen_interpreted(_). seen_dict(_, _).
