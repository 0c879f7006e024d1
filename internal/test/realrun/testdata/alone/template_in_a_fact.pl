% The template with ~@ comes from a table, and the goal through an argument.
template("~w: ~@").
show(Arguments) :- template(Template), format(Template, Arguments).
main :- show([a, seen(_)]).
seen(_).
