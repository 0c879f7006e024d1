% Libraries hand their templates on to format/2.
main :- ansi_format([], "~@", [user:one(_)]), debug(topic), debug(topic, "~@", [user:two(_)]), print_message(error, format("~@", [user:three(_)])).
one(_).
two(_).
three(_).
