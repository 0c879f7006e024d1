% prolog_load_context(term, _) gives the very term that is being expanded.
:- multifile term_expansion/2.
term_expansion(item(X), []) :- prolog_load_context(term, Term), pair(X, Term).
main :- open_string("item(X).", In), load_files(items, [stream(In)]).
pair(_, _).
