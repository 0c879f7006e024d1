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

uri_data(Field, Components, Value) :- '$ground'(Field), '$same'(Components, f(Part, _)), Part = Value.
% A module, which may be unbound, is handed from one side to the other.
pi_head(Indicator, Head) :- '$fresh'(Indicator), '$fresh'(Head).
pi_head(Module:Indicator, Module:Head) :- pi_head(Indicator, Head).
comma_list(Conjunction, List) :- '$same'(Conjunction, f(List)).
comma_list(Goal, [Goal]).

% A written prefix is expanded as the clause is loaded, so terms that look different may be equal.
rdf_equal(A, B) :- ( A = B ; '$ground'(A-B) ).
rdf_global_id(Short, Full) :- rdf_equal(Short, Full).

% The directory is not looked at if the file's name is absolute.
directory_file_path(Directory, File, Path) :- ( '$ground'(Directory) ; nonvar(File) ), '$ground'(File-Path).
