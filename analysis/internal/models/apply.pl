% Closures over lists. Each unifies its outputs when the real predicate does, since the closure can see that.

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).
foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1), foldl(G, As, Bs, Cs, V1, V).
foldl(_, [], [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], [D|Ds], V0, V) :-
    call(G, A, B, C, D, V0, V1), foldl(G, As, Bs, Cs, Ds, V1, V).

scanl(G, As, V0, [V0|Vs]) :- '$scanl'(G, As, V0, Vs).
'$scanl'(_, [], _, []).
'$scanl'(G, [A|As], V0, [V|Vs]) :- call(G, A, V0, V), '$scanl'(G, As, V, Vs).

include(_, [], []).
include(G, [A|As], In) :- ( call(G, A) -> In = [A|Rest] ; In = Rest ), include(G, As, Rest).

exclude(_, [], []).
exclude(G, [A|As], Out) :- ( call(G, A) -> Out = Rest ; Out = [A|Rest] ), exclude(G, As, Rest).

convlist(_, [], []).
convlist(G, [A|As], Bs) :- ( call(G, A, B) -> Bs = [B|Rest] ; Bs = Rest ), convlist(G, As, Rest).

partition(_, [], [], []).
partition(G, [A|As], In, Out) :-
    ( call(G, A) -> In = [A|In1], Out = Out1 ; In = In1, Out = [A|Out1] ),
    partition(G, As, In1, Out1).

partition(_, [], [], [], []).
partition(G, [A|As], Less, Equal, Greater) :-
    call(G, A, Order),
    '$ground'(Order),
    (   Less = [A|L], Equal = E, Greater = R
    ;   Less = L, Equal = [A|E], Greater = R
    ;   Less = L, Equal = E, Greater = [A|R]
    ),
    partition(G, As, L, E, R).

map_list_to_pairs(_, [], []).
map_list_to_pairs(G, [A|As], [Key-A|Pairs]) :- call(G, A, Key), map_list_to_pairs(G, As, Pairs).

predsort(G, List, Sorted) :- '$ordered'(G, List), '$same'(List, f(Sorted, _)).
'$ordered'(_, _).
'$ordered'(G, List) :-
    '$same'(List, f(A, B, _)), call(G, Order, A, B), '$ground'(Order), '$ordered'(G, List).

max_member(G, Max, List) :- '$compared'(G, List), member(Max, List).
min_member(G, Min, List) :- '$compared'(G, List), member(Min, List).
'$compared'(_, _).
'$compared'(G, List) :- '$same'(List, f(A, B, _)), call(G, A, B), '$compared'(G, List).
