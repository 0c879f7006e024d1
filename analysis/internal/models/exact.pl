% The very answers of the commonest list predicates, for the search for a witness. The analysis uses their models,
% which sum the answers up. A call of append/3 here is again one of '$exact append'/3.

'$exact append'([], Back, Back).
'$exact append'([X|Front], Back, [X|List]) :- append(Front, Back, List).
'$exact member'(X, [X|_]).
'$exact member'(X, [_|Rest]) :- member(X, Rest).
'$exact memberchk'(X, List) :- member(X, List), !.
'$exact select'(X, [X|Rest], Rest).
'$exact select'(X, [Y|List], [Y|Rest]) :- select(X, List, Rest).
'$exact last'([X], X).
'$exact last'([_, Y|Rest], X) :- last([Y|Rest], X).
'$exact same_length'([], []).
'$exact same_length'([_|Xs], [_|Ys]) :- same_length(Xs, Ys).
'$exact reverse'(List, Reversed) :- '$exact onto'(List, [], Reversed).
'$exact onto'([], Reversed, Reversed).
'$exact onto'([X|Xs], Seen, Reversed) :- '$exact onto'(Xs, [X|Seen], Reversed).
'$exact nth0'(Index, List, X) :- '$exact nth'(0, Index, List, X).
'$exact nth1'(Index, List, X) :- '$exact nth'(1, Index, List, X).
'$exact nth'(Here, Index, [X|_], Found) :- Here == Index, !, Found = X.
'$exact nth'(Here, Index, [X|_], X) :- var(Index), Index = Here.
'$exact nth'(Here, Index, [_|Rest], X) :- Next is Here + 1, '$exact nth'(Next, Index, Rest, X).
'$exact numlist'(Low, High, [Low|Rest]) :- Low =< High, ( Low =:= High -> Rest = [] ; Next is Low + 1, numlist(Next, High, Rest) ).
'$exact pairs_keys_values'([], [], []).
'$exact pairs_keys_values'([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

'$exact sum_list'([], 0).
'$exact sum_list'([X|Xs], Sum) :- sum_list(Xs, Rest), Sum is Rest + X.
'$exact sumlist'(Numbers, Sum) :- sum_list(Numbers, Sum).
'$exact max_list'([X], X).
'$exact max_list'([X, Y|Rest], Max) :- Z is max(X, Y), max_list([Z|Rest], Max).
'$exact min_list'([X], X).
'$exact min_list'([X, Y|Rest], Min) :- Z is min(X, Y), min_list([Z|Rest], Min).
