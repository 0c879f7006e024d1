% A call of an undefined predicate or global variable asks exception/3 first.
exception(undefined_global_variable, Name, retry) :- seen(Name), nb_setval(Name, 0).
main :- nb_getval(counter, N), seen(N).
seen(_).
