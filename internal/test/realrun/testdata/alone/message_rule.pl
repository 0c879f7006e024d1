% print_message/2 runs the rules of prolog:message//1, and their lines may hold ~@.
:- multifile prolog:message//1.
prolog:message(note(X)) --> ['~@'-[user:seen(X)]].
main :- print_message(warning, note(_)).
seen(_).
