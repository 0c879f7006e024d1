% A queue of jobs, each with an unbound slot for its answer.
%
% Hover over a head, a call or a variable. Square and Cube share with the
% queue but never with each other, and both are ground after run_jobs/1.

:- initialization(main, main).

main :-
    empty_queue(Empty),
    enqueue(job(7*7, Square), Empty, Queue1),
    enqueue(job(7*7*7, Cube), Queue1, Queue),
    run_jobs(Queue),
    format("~w and ~w~n", [Square, Cube]).

%!  run_jobs(+Queue) is det.
%
%   Evaluates each job in turn, and fills in its answer.

run_jobs(Queue) :-
    empty_queue(Queue).
run_jobs(Queue) :-
    dequeue(Queue, job(Expression, Answer), Rest),
    Answer is Expression,
    run_jobs(Rest).

%!  empty_queue(?Queue) is semidet.

empty_queue(queue([], [])).

%!  enqueue(?Item, +Queue0, -Queue) is det.

enqueue(Item, queue(Front, Back), queue(Front, [Item|Back])).

%!  dequeue(+Queue0, -Item, -Queue) is semidet.

dequeue(queue([Item|Front], Back), Item, queue(Front, Back)).
dequeue(queue([], Back), Item, queue(Front, [])) :-
    reverse(Back, [Item|Front]).
