% Constraints over integers. Propagation may bind and alias the variables at any later time.

% In a goal that a constraint wakes, propagation is put off, and even a ground side leaves the other unbound.
% Each predicate that suspends a goal adds a clause with a variable to '$suspended'/1.
'$suspended'(none).
'#='(A, B) :- clause('$suspended'(Goal), true), \+ ground(Goal), '$constrain'(A-B).
'#='(A, B) :-
    (   var(A), ground(B) -> '$ground'(A)
    ;   var(B), ground(A) -> '$ground'(B)
    ;   '$delay'(A-B)
    ),
    '$maybe'.
'#\\='(A, B) :- '$constrain'(A-B).
'#<'(A, B) :- '$constrain'(A-B).
'#=<'(A, B) :- '$constrain'(A-B).
'#>'(A, B) :- '$constrain'(A-B).
'#>='(A, B) :- '$constrain'(A-B).
'#\\'(P) :- '$constrain'(P).
'#\\'(P, Q) :- '$constrain'(P-Q).
'#/\\'(P, Q) :- '$constrain'(P-Q).
'#\\/'(P, Q) :- '$constrain'(P-Q).
'#==>'(P, Q) :- '$constrain'(P-Q).
'#<=='(P, Q) :- '$constrain'(P-Q).
'#<==>'(P, Q) :- '$constrain'(P-Q).
in(X, Domain) :- '$ground'(Domain), '$constrain'(X).
ins(Xs, Domain) :- '$ground'(Domain), '$constrain'(Xs).
all_different(Xs) :- '$constrain'(Xs).
all_distinct(Xs) :- '$constrain'(Xs).
sum(Xs, Relation, Total) :- '$ground'(Relation), '$constrain'(Xs-Total).
scalar_product(Factors, Xs, Relation, Total) :- '$ground'(Factors-Relation), '$constrain'(Xs-Total).
element(Index, List, X) :- '$constrain'(f(Index, List, X)).
tuples_in(Tuples, Relation) :- '$ground'(Relation), '$constrain'(Tuples).
global_cardinality(Xs, Counts) :- '$constrain'(Xs-Counts).
global_cardinality(Xs, Counts, Options) :- '$constrain'(f(Xs, Counts, Options)).
circuit(Xs) :- '$constrain'(Xs).
chain(Xs, Relation) :- '$ground'(Relation), '$constrain'(Xs).
lex_chain(Lists) :- '$constrain'(Lists).
serialized(Starts, Durations) :- '$constrain'(Starts-Durations).
cumulative(Tasks) :- '$constrain'(Tasks).
cumulative(Tasks, Options) :- '$constrain'(Tasks-Options).
disjoint2(Rectangles) :- '$constrain'(Rectangles).
zcompare(Order, A, B) :- ( ground(A-B) -> '$ground'(Order) ; '$constrain'(f(Order, A, B)) ).
transpose(Rows, Columns) :- '$same'(Rows, f(Columns)).

'$constrain'(T) :- '$delay'(T), '$maybe'.
