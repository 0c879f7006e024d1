% Predicates of GNU Prolog, SICStus, Scryer and Ciao.

g_link(_, Value) :- b_setval(linked, Value).
g_read(_, Value) :- b_getval(linked, Value).
bb_b_put(Key, Value) :- b_setval(Key, Value).
bb_get(Key, Value) :- b_getval(Key, Value).
bb_delete(Key, Value) :- b_getval(Key, Value).
bb_update(Key, Old, _) :- b_getval(Key, Old).
term_ref(T, Reference) :- b_setval(linked, T), b_getval(linked, T), '$ground'(Reference).

setarg(N, T, Value, _) :- '$ground'(N), ( '$assign'(T, Value) ; '$assign_lasting'(T, Value) ).
'$setarg'(N, T, Value, Mode) :- setarg(N, T, Value, Mode).
create_mutable(Value, Mutable) :- '$same'(Value, Mutable).
get_mutable(Value, Mutable) :- '$same'(Mutable, f(Value)).
update_mutable(Value, Mutable) :- '$assign'(Mutable, Value).

% Sorting in place moves elements between the cells of the list.
sort(List) :- '$same'(List, f(Moved, _)), '$assign'(List, Moved).
msort(List) :- sort(List).
keysort(Pairs) :- sort(Pairs).

nth(Index, List, X) :- nth1(Index, List, X).
suffix(Back, List) :- '$same'(List, f(Back, _)).
sublist(Part, List) :- '$same'(List, f(Part, _)).
remove_dups(List, Set) :- '$support'(List, Set).
'$skip_max_list'(Length, Max, List, Tail) :- '$fresh'(Max), '$skip_list'(Length, List, Tail).
varset(T, Variables) :- '$support'(T, Variables).

call_det(G, Deterministic) :- call(G), '$ground'(Deterministic).
call_with_args(G) :- call(G).
call_with_args(G, A) :- call(G, A).
call_with_args(G, A, B) :- call(G, A, B).
call_with_args(G, A, B, C) :- call(G, A, B, C).
call_with_args(G, A, B, C, D) :- call(G, A, B, C, D).
if(Condition, Then, Else) :- ( call(Condition) -> call(Then) ; call(Else) ).
'$call_with_inference_counting'(G) :- call(G).
countall(G, Count) :- '$aside'(G), '$ground'(Count).
list(Type, List) :- maplist(Type, List).

% Goals that share may each miss what the other binds, or see it.
'&'(Left, Right) :-
    (   indep(Left, Right)
    ->  call(Left), call(Right)
    ;   '$any'(Left-Right), '$aside'(Left), '$aside'(Right)
    ).

if_(Condition, Then, Else) :- call(Condition, Truth), '$ground'(Truth), ( call(Then) ; call(Else) ).
=(A, B, Truth) :- '$ground'(Truth), ( A = B ; dif(A, B) ).
dif(A, B, Truth) :- =(A, B, Truth).
memberd_t(X, List, Truth) :- '$ground'(Truth), '$delay'(X-List).
tfilter(_, [], []).
tfilter(G, [A|As], In) :- call(G, A, Truth), '$ground'(Truth), ( In = [A|Rest] ; In = Rest ), tfilter(G, As, Rest).
seq(List, S0, S) :- append(List, S, S0).
seqq(Lists, S0, S) :- append(Lists, S, S0).
'...'(S0, S) :- append(_, S, S0).
format_(Format, _, S0, S) :- '$ground'(Format), '$ending'(S, S0).
get_line_to_chars(Stream, Chars, Tail) :- '$read'(Stream, Chars, Tail).
put_atts(Variable, Attributes) :- '$delay'(Variable-Attributes).
get_atts(_, Attributes) :- '$reach'(Attributes).

asserta_fact(Fact) :- asserta(Fact).
assertz_fact(Fact) :- assertz(Fact).
set_fact(Fact) :- assertz(Fact).
current_fact(Fact) :- '$copied'(Fact).
retract_fact(Fact) :- '$copied'(Fact).

domain(Xs, Low, High) :- '$ground'(Low-High), '$constrain'(Xs).
fd_domain(Xs, Low, High) :- '$ground'(Low-High), '$constrain'(Xs).
fd_domain(Xs, Values) :- '$ground'(Values), '$constrain'(Xs).
fd_domain_bool(Xs) :- '$constrain'(Xs).
fd_all_different(Xs) :- '$constrain'(Xs).
fd_element(Index, List, X) :- '$constrain'(f(Index, List, X)).
fd_element_var(Index, List, X) :- '$constrain'(f(Index, List, X)).
fd_atmost(_, Xs, _) :- '$constrain'(Xs).
fd_atleast(_, Xs, _) :- '$constrain'(Xs).
fd_exactly(_, Xs, _) :- '$constrain'(Xs).
fd_relation(_, Xs) :- '$constrain'(Xs).
fd_relationc(_, Xs) :- '$constrain'(Xs).
fd_cardinality(Constraints, Count) :- '$constrain'(Constraints-Count).
fd_cardinality(_, Constraints, _) :- '$constrain'(Constraints).
fd_at_least_one(Constraints) :- '$constrain'(Constraints).
fd_at_most_one(Constraints) :- '$constrain'(Constraints).
fd_only_one(Constraints) :- '$constrain'(Constraints).
fd_prime(X) :- '$constrain'(X).
fd_not_prime(X) :- '$constrain'(X).
fd_minimize(G, Cost) :- '$constrain'(Cost), call(G).
fd_maximize(G, Cost) :- '$constrain'(Cost), call(G).
'#=#'(A, B) :- '$constrain'(A-B).
'#\\=#'(A, B) :- '$constrain'(A-B).
'#<#'(A, B) :- '$constrain'(A-B).
'#=<#'(A, B) :- '$constrain'(A-B).
'#>#'(A, B) :- '$constrain'(A-B).
'#>=#'(A, B) :- '$constrain'(A-B).
'##'(P, Q) :- '$constrain'(P-Q).
'#<=>'(P, Q) :- '$constrain'(P-Q).
'#=>'(P, Q) :- '$constrain'(P-Q).
