% Library predicates that call goals which lie inside their data.
:- module(libraries, []).

:- use_module(library(http/html_write)).
hold(X, X).

trap_rule_in_markup :- phrase(html(p([\part(X), b(\part(X))])), _), seen_markup(X).
part(X) --> { seen_part(X), X = f(_) }.

trap_rule_in_variable :- seen_hidden_part(a), hold(\hidden_part(_), Spec), phrase(html(p(Spec)), _).
hidden_part(X) --> { seen_hidden_part(X) }.

trap_listener :- seen_listener(a), listen(event(X), seen_listener(X)), broadcast(event(_)).

trap_portray_goal :- seen_writer(a, b), write_term(f(_), [portray_goal(seen_writer)]).

trap_message_template :- seen_in_message(a), print_message(warning, format("~@", [libraries:seen_in_message(_)])).

trap_maximum_of_nothing :- aggregate_all(max(X), fail, 1), seen_maximum(X).

trap_term_is_only_written :- term_to_atom(f(A, A), _), term_to_atom(f(B, C), 'f(X, X)'), seen_written(A, B, C).

seen_markup(_). seen_part(_). seen_hidden_part(_). seen_listener(_). seen_writer(_, _). seen_in_message(_).
seen_maximum(_). seen_written(_, _, _).
