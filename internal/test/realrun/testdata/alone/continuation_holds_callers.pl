% A continuation holds the variables of every clause up to reset/3.
main :- reset(task, _, Rest), term_variables(Rest, Variables), maplist(=(a), Variables), call(Rest).
task :- fresh(X), fresh(Y), inner, seen(X-Y).
inner :- shift(pause), fresh(_).
fresh(_).
seen(_).
