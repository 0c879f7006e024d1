% SWI-Prolog's private predicates, and those of its packages.

'$skip_list'(Length, List, Tail) :- '$ground'(Length), '$same'(List, f(Tail, _)).
'$seek_list'(Index, List, Left, Rest) :- '$ground'(Index-Left), '$same'(List, f(Rest, _)).
'$append'(Front, Back, List) :- append(Front, Back, List).
'$member'(X, List) :- member(X, List).
'$btree_find_node'(_, Tree, _, Node, Argument) :- '$ground'(Argument), '$same'(Tree, f(Node, _)).
'$suspend'(Variable, _, G) :- '$delay'(Variable), '$later'(G).
'$notrace'(G) :- call(G).

% It puts variables in the place of the repeated parts of T, within T itself.
'$factorize_term'(T, Skeleton, Substitutions) :-
    '$assign'(T, Hole), '$any'(f(T, Hole, Skeleton, Substitutions)).
