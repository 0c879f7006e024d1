% thread_create/3 binds the identifier before it copies the goal.
main :- thread_create(worker(Id), Id, []), thread_join(Id).
worker(_).
