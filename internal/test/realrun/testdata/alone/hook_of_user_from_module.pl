% A module may add to a hook of user with no multifile line.
:- module(hooked, [main/0]).
user:message_hook(note(X), _, _) :- seen(X).
main :- print_message(informational, note(_)).
seen(_).
