% Plans a school's week, and reports on it.
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(yall)).

teaches(ada, maths, 4).
teaches(ada, physics, 2).
teaches(bo, maths, 3).
teaches(bo, art, 1).
teaches(cy, music, 2).
teaches(cy, art, 2).

away(ada, mon).
away(bo, wed).
away(cy, tue).

day(mon).
day(tue).
day(wed).

room(hall, 80).
room(lab, 20).
room(studio, 12).

booked(hall, mon).
booked(lab, tue).

teachers(Teachers) :- setof(T, S^H^teaches(T, S, H), Teachers).
subjects(Subjects) :- setof(S, T^H^teaches(T, S, H), Subjects).

%!  load(++Teacher, --Hours) is det.
load(Teacher, Hours) :-
    bagof(H, S^teaches(Teacher, S, H), All),
    sum_list(All, Hours).

present(Teacher, Day) :-
    day(Day),
    \+ away(Teacher, Day).

%!  vacant(+Size:integer, -Room, -Day) is nondet.
vacant(Size, Room, Day) :-
    room(Room, Seats),
    Seats >= Size,
    day(Day),
    \+ booked(Room, Day).

colleagues(A, B) :-
    teaches(A, Subject, _),
    teaches(B, Subject, _),
    A \= B.

%!  scaled(+Factor:number, ++Numbers, --Scaled) is det.
scaled(Factor, Numbers, Scaled) :-
    maplist({Factor}/[N, M]>>(M is N * Factor), Numbers, Scaled).

busier_than(Limit, Teachers, Busy) :-
    include({Limit}/[T]>>(load(T, Hours), Hours > Limit), Teachers, Busy).

blank_day(Periods, Day) :- length(Day, Periods).

blank_week(Days, Periods, Week) :-
    length(Week, Days),
    maplist(blank_day(Periods), Week).

place(Week, lesson(Day, Period, Subject)) :-
    nth1(Day, Week, Row),
    nth1(Period, Row, Subject).

%!  extremes(++Numbers, --Least, --Most) is det.
extremes([N], N, N).
extremes([N|Ns], Least, Most) :-
    extremes(Ns, Low, High),
    Least is min(N, Low),
    Most is max(N, High).

spread(Numbers, Spread) :-
    extremes(Numbers, Least, Most),
    Spread is Most - Least.

show(Term) :- print(Term), nl.

main :-
    teachers(Teachers),
    subjects(Subjects),
    maplist(load, Teachers, Loads),
    scaled(45, Loads, Minutes),
    spread(Minutes, Spread),
    busier_than(4, Teachers, Busy),
    load(ada, Hours),
    show([Subjects, Minutes, Spread, Busy, Hours]),
    forall(present(bo, Day), show(Day)),
    forall(vacant(15, Room, When), show(Room-When)),
    forall(colleagues(A, B), show(A-B)),
    blank_week(2, 2, Week),
    maplist(place(Week), [lesson(1, 1, art), lesson(1, 2, maths), lesson(2, 1, music), lesson(2, 2, art)]),
    show(Week).
