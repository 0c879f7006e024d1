% The options of write_term/2 may come through a variable.
options([portray_goal(user:shown)]).
main :- options(Options), write_term(f(_), Options).
shown(_, _) :- write(term).
