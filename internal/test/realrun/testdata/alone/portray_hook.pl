% print/1 and ~p call portray/1, whose bindings are undone.
portray(box(X)) :- seen(X).
main :- format("~p", [box(_)]).
seen(_).
