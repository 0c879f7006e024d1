% An engine's and an alarm's goal may hold the handle that the call binds.
main :- engine_create(X, worker(E, X), E), engine_next(E, _), alarm(0.01, woken(Id), Id), sleep(0.1).
worker(_, 1).
woken(_).
