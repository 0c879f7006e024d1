% Finds routes in a small network, and tabulates the distances.
:- use_module(library(apply)).
:- use_module(library(yall)).

road(a, b, 4).
road(a, c, 2).
road(c, b, 1).
road(b, d, 5).
road(c, d, 9).
road(d, e, 3).

closed(c, d).

link(From, To, Length) :-
    road(From, To, Length),
    \+ closed(From, To).

towns(Towns) :- setof(Town, Other^Length^(road(Town, Other, Length) ; road(Other, Town, Length)), Towns).

exits(Town, Count) :- aggregate(count, To^Length^road(Town, To, Length), Count).

dead_end(Town) :-
    road(_, Town, _),
    \+ road(Town, _, _).

fork(Town, Left, Right) :-
    road(Town, Left, _),
    road(Town, Right, _),
    Left \= Right.

walk(Town, Town, _, Path, 0) :- Path = [Town].
walk(From, To, Seen, Path, Length) :-
    link(From, Next, Step),
    \+ memberchk(Next, Seen),
    Path = [From|Rest],
    walk(Next, To, [Next|Seen], Rest, Remaining),
    Length is Step + Remaining.

%!  shortest(+From:atom, +To:atom, --Length) is semidet.
shortest(From, To, Length) :-
    setof(L, Path^walk(From, To, [From], Path, L), [Length|_]).

distances(From, Towns, Lengths) :-
    maplist({From}/[To, Length]>>shortest(From, To, Length), Towns, Lengths).

%!  split(+Limit:number, ++Numbers, --Near, --Far) is det.
split(_, [], [], []).
split(Limit, [N|Ns], [N|Near], Far) :- N =< Limit, !, split(Limit, Ns, Near, Far).
split(Limit, [N|Ns], Near, [N|Far]) :- split(Limit, Ns, Near, Far).

%!  mean(++Numbers, --Mean) is det.
mean(Numbers, Mean) :-
    sum_list(Numbers, Sum),
    length(Numbers, Count),
    Mean is Sum / Count.

label(Unit, Numbers, Labels) :- maplist({Unit}/[N, N-Unit]>>true, Numbers, Labels).

row(Row) :- length(Row, 2).
pair(_-_).

table(Near, Far, Table) :-
    length(Table, 2),
    maplist(row, Table),
    Table = [[near, Near], [far, Far]].

ends(Path, Ends) :-
    length(Ends, 2),
    maplist(pair, Ends),
    Path = [First|_],
    last(Path, Last),
    Ends = [first-First, last-Last].

main :-
    towns(Towns),
    exits(a, Exits),
    distances(a, Towns, Lengths),
    split(3, Lengths, Near, Far),
    mean(Far, Mean),
    label(km, Near, Labels),
    table(Labels, Mean, Table),
    shortest(c, e, Detour),
    walk(a, e, [a], Path, _),
    ends(Path, Ends),
    findall(Town, dead_end(Town), DeadEnds),
    findall(Left/Right, fork(a, Left, Right), Forks),
    print([Exits, Table, Detour, Ends, DeadEnds, Forks]), nl.
