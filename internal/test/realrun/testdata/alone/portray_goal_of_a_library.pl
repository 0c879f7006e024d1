% portray_clause/3 and print_term/2 hand their options on to the writer.
main :- portray_clause(current_output, f(_), [portray_goal(user:one)]), print_term(f(_), [write_options([portray_goal(user:two)])]).
one(_, _) :- write(term).
two(_, _) :- write(term).
