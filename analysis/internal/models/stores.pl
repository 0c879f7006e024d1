% Places that keep a copy of a term.

% The copy may come with the attributes of the original, so a goal may be waiting on it.
'$received'(T) :- '$copied'(T), b_setval(attributes, T).

recorded(Key, T) :- '$fresh'(Key), '$received'(T).
recorded(Key, T, Reference) :- recorded(Key, T), '$ground'(Reference).
instance(Reference, T) :- '$ground'(Reference), '$received'(T).
fast_read(Stream, T) :- '$ground'(Stream), '$received'(T).
fast_term_serialized(T, Text) :- ( var(Text) -> true ; '$received'(T) ), '$ground'(Text).

thread_join(Thread, Status) :- '$ground'(Thread), '$received'(Status).
thread_get_message(T) :- '$received'(T).
thread_get_message(Queue, T) :- '$ground'(Queue), '$received'(T).
thread_get_message(Queue, T, _) :- thread_get_message(Queue, T).
thread_peek_message(T) :- '$received'(T).
thread_peek_message(Queue, T) :- thread_get_message(Queue, T).

engine_next(Engine, Answer) :- '$ground'(Engine), '$received'(Answer).
engine_next_reified(Engine, Answer) :- engine_next(Engine, Answer).
engine_post(Engine, _, Answer) :- engine_next(Engine, Answer).
engine_fetch(T) :- '$received'(T).

% The predicate that they go to may get any clause.
copy_predicate_clauses(_, _) :- '$copied'(Clause), assertz(Clause).
