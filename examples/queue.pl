% A breadth-first search, with a queue kept as a difference list.
%
% The front and the back of a queue share its unbound end, which is what makes
% enqueue/3 take constant time. Hover over a head, a call or a variable to see it.

:- initialization(main, main).

main :-
    route(kitchen, garden, Route),
    print(Route),
    nl.

%!  route(+From, +To, -Route) is semidet.
%
%   Route is a shortest list of rooms that leads from From to To.

route(From, To, Route) :-
    empty_queue(Empty),
    enqueue([From], Empty, Queue),
    search(Queue, To, Backwards),
    reverse(Backwards, Route).

search(Queue0, To, Found) :-
    dequeue(Queue0, Path, Queue1),
    Path = [Room|_],
    (   Room == To
    ->  Found = Path
    ;   findall([Next|Path], step(Path, Next), Longer),
        foldl(enqueue, Longer, Queue1, Queue),
        search(Queue, To, Found)
    ).

step([Room|Visited], Next) :-
    door(Room, Next),
    \+ memberchk(Next, Visited).

door(kitchen, hall).
door(hall, kitchen).
door(hall, study).
door(hall, porch).
door(study, porch).
door(porch, garden).

%!  empty_queue(-Queue) is det.

empty_queue(queue(0, End, End)).

%!  enqueue(?Item, +Queue0, -Queue) is det.
%
%   Queue is Queue0 with Item added at the back.

enqueue(Item, queue(Size0, Front, [Item|End]), queue(Size, Front, End)) :-
    Size is Size0 + 1.

%!  dequeue(+Queue0, -Item, -Queue) is semidet.
%
%   Item is at the front of Queue0. Fails if Queue0 is empty.

dequeue(queue(Size0, Front0, End), Item, queue(Size, Front, End)) :-
    Size0 > 0,
    Size is Size0 - 1,
    Front0 = [Item|Front].
