% library(lists) and the data structures that are built on terms.

% A list that is run as a grammar body.
'$terminals'([], Rest, Rest).
'$terminals'([X|Xs], [X|List], Rest) :- '$terminals'(Xs, List, Rest).

append([], List, List).
append(Front, Back, List) :- '$fresh'(Front), '$same'(f(Front, Back), List).
append(Lists, List) :- '$same'(Lists, f(List)).
prefix(Front, List) :- '$same'(List, f(Front, _)).
member(X, List) :- '$same'(List, f(Element, _)), Element = X.
select(X, List, Rest) :- '$same'(List, f(X, Rest)).
selectchk(X, List, Rest) :- '$same'(List, f(X, Rest)).
select(Old, List, New, Result) :- '$same'(List, f(Old, Kept)), '$same'(f(New, Kept), Result).
selectchk(Old, List, New, Result) :- select(Old, List, New, Result).
nextto(Left, Right, List) :- '$same'(List, f(Left, Right, _)).
delete(List, _, Rest) :- '$same'(List, f(Rest, _)).
nth0(Index, List, X) :- '$ground'(Index), member(X, List).
nth1(Index, List, X) :- '$ground'(Index), member(X, List).
nth0(Index, List, X, Rest) :- '$ground'(Index), '$same'(List, f(X, Rest)).
nth1(Index, List, X, Rest) :- '$ground'(Index), '$same'(List, f(X, Rest)).
last(List, X) :- member(X, List).
reverse(List, Reversed) :- '$same'(List, f(Reversed)).
permutation(List, Permutation) :- '$same'(List, f(Permutation)).
flatten(Nested, Flat) :- '$same'(Nested, Flat).
clumped(List, Counts) :- '$same'(List, f(Counts, _)).
list_to_set(List, Set) :- '$support'(List, Set).
max_member(Max, List) :- member(Max, List).
min_member(Min, List) :- member(Min, List).
random_member(X, List) :- member(X, List).
random_permutation(List, Shuffled) :- '$same'(List, f(Shuffled)).

% The only element of a list is returned without being evaluated.
max_list(Numbers, Max) :- ( '$ground'(Numbers-Max) ; Numbers = [Max] ).
min_list(Numbers, Min) :- ( '$ground'(Numbers-Min) ; Numbers = [Min] ).

% These unify elements, so several elements of one set may be aliased through one of the other.
subset([], _).
subset([X|Xs], Set) :- memberchk(X, Set), subset(Xs, Set).

subtract([], _, []).
subtract([X|Xs], Remove, Rest) :-
    ( memberchk(X, Remove), Rest = Others ; Rest = [X|Others] ),
    subtract(Xs, Remove, Others).

intersection([], _, []).
intersection([X|Xs], Set, Common) :-
    ( memberchk(X, Set), Common = [X|Others] ; Common = Others ),
    intersection(Xs, Set, Others).

union([], Set, Set).
union([X|Xs], Set, Union) :-
    ( memberchk(X, Set), Union = Others ; Union = [X|Others] ),
    union(Xs, Set, Others).

pairs_keys_values(Pairs, Keys, Values) :- '$same'(Pairs, f(Keys, Values)).
pairs_keys(Pairs, Keys) :- '$same'(Pairs, f(Keys, _)).
pairs_values(Pairs, Values) :- '$same'(Pairs, f(Values, _)).
group_pairs_by_key(Pairs, Groups) :- '$same'(Pairs, f(Groups, _)).
transpose_pairs(Pairs, Transposed) :- '$same'(Pairs, f(Transposed)).

list_to_ord_set(List, Set) :- '$support'(List, Set).
ord_add_element(Set, X, Result) :- '$fresh'(Set), '$support'(f(Set, X), Result).
ord_del_element(Set, _, Result) :- '$same'(Set, f(Result, _)).
ord_union(Sets, Union) :- '$fresh'(Sets), '$support'(Sets, Union).
ord_union(A, B, Union) :- '$fresh'(A-B), '$support'(A-B, Union).
ord_subtract(Set, Remove, Rest) :- '$fresh'(Remove), '$same'(Set, f(Rest, _)).
ord_intersection(A, B, Common) :- '$fresh'(B), '$same'(A, f(Common, _)).
ord_symdiff(A, B, Difference) :- '$same'(A-B, f(Difference, _)).

get_assoc(_, Assoc, Value) :- '$same'(Assoc, f(Found, _)), Found = Value.
gen_assoc(Key, Assoc, Value) :- '$same'(Assoc, f(Key, Value, _)).
max_assoc(Assoc, Key, Value) :- '$same'(Assoc, f(Key, Value, _)).
min_assoc(Assoc, Key, Value) :- '$same'(Assoc, f(Key, Value, _)).
put_assoc(Key, Assoc, Value, Result) :- '$same'(Assoc, f(Kept, _)), '$same'(f(Key, Value, Kept), Result).
del_assoc(_, Assoc, Value, Result) :- '$same'(Assoc, f(Value, Result, _)).
list_to_assoc(Pairs, Assoc) :- '$same'(Pairs, f(Assoc)).
ord_list_to_assoc(Pairs, Assoc) :- '$same'(Pairs, f(Assoc)).
assoc_to_list(Assoc, Pairs) :- '$same'(Assoc, f(Pairs, _)).
assoc_to_keys(Assoc, Keys) :- '$same'(Assoc, f(Keys, _)).
assoc_to_values(Assoc, Values) :- '$same'(Assoc, f(Values, _)).

option(Option, Options) :- '$same'(Options, f(Option, _)).
option(Option, Options, Default) :- ( '$same'(Options, f(Option, _)) ; '$arg'(1, Option, Default) ).
select_option(Option, Options, Rest) :- '$same'(Options, f(Option, Rest)).
select_option(Option, Options, Rest, Default) :-
    ( '$same'(Options, f(Option, Rest)) ; Rest = Options, '$arg'(1, Option, Default) ).
merge_options(New, Old, Merged) :- '$same'(New-Old, f(Merged, _)).
