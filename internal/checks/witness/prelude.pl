% Library predicates with the shapes of their answers, which the analysis's models leave out.
once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).

append([], Back, Back).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).
member(X, [X|_]).
member(X, [_|Rest]) :- member(X, Rest).
memberchk(X, List) :- member(X, List), !.
select(X, [X|Rest], Rest).
select(X, [Y|List], [Y|Rest]) :- select(X, List, Rest).
last([X], X).
last([_, Y|Rest], X) :- last([Y|Rest], X).
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).
reverse(List, Reversed) :- reverse_onto(List, [], Reversed).
reverse_onto([], Reversed, Reversed).
reverse_onto([X|Xs], Seen, Reversed) :- reverse_onto(Xs, [X|Seen], Reversed).
nth0(Index, List, X) :- nth_from(0, Index, List, X).
nth1(Index, List, X) :- nth_from(1, Index, List, X).
nth_from(Here, Index, [Y|Rest], X) :-
    (   Here == Index
    ->  X = Y
    ;   var(Index), Index = Here, X = Y
    ;   Next is Here + 1, nth_from(Next, Index, Rest, X)
    ).
numlist(Low, High, List) :-
    ( Low >= High -> List = [Low] ; Next is Low + 1, List = [Low|Rest], numlist(Next, High, Rest) ).
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

sum_list([], 0).
sum_list([X|Xs], Sum) :- sum_list(Xs, Rest), Sum is Rest + X.
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).
max_list([X], X).
max_list([X, Y|Rest], Max) :- Z is max(X, Y), max_list([Z|Rest], Max).
min_list([X], X).
min_list([X, Y|Rest], Min) :- Z is min(X, Y), min_list([Z|Rest], Min).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
foldl(_, [], State, State).
foldl(G, [X|Xs], State0, State) :- call(G, X, State0, State1), foldl(G, Xs, State1, State).
partition(_, [], [], []).
partition(G, [X|Xs], In, Out) :-
    ( call(G, X) -> In = [X|In1], Out = Out1 ; In = In1, Out = [X|Out1] ),
    partition(G, Xs, In1, Out1).
