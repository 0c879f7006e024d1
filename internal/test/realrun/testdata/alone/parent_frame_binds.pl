% A callee may find its caller's goal in a frame, and bind it.
main :- outer(X), seen(X).
outer(X) :- inner, seen(X).
inner :- prolog_current_frame(Frame), prolog_frame_attribute(Frame, parent_goal, outer(a)).
seen(_).
