% Terms, sorting, dicts and text.
%
% '$same'(Whole, f(Part, _)) unifies Part with a part of Whole.
% '$same'(A, f(B)) is '$same'(A, B) for a predicate that may also complete a partial list in A.

% B has A's variables, each at least once and at most as often as in A.
'$support'(A, B) :- '$same'(A, f(Kept, _)), Kept = B.

% A is argument N of T.
'$arg'(_, T, A) :- '$same'(T, f(Part, _)), Part = A.

% B has some of A's variables, any number of times.
'$built_from'(A, B) :- '$same'(A, f(B, _)).
'$built_from'(A, B) :- '$same'(f(A, A), Twice), '$built_from'(Twice, B).

% List is some ground elements, perhaps none, and then Tail.
'$ending'(Tail, Tail).
'$ending'(Tail, List) :- '$same'(Tail, List).

arg(N, T, A) :- '$arg'(N, T, A), '$ground'(N).
T =.. List :- '$same'(T, List).
compound_name_arguments(T, Name, Arguments) :- '$ground'(Name), '$same'(T, Arguments).
strip_module(T, Module, Plain) :- '$ground'(Module), ( Plain = T ; nonvar(T), '$same'(T, f(Plain)) ).
prolog_to_os_filename(Path, SystemPath) :- ( '$ground'(Path-SystemPath) ; Path = SystemPath ).
stream_position_data(Field, Position, Value) :- '$ground'(Field), '$same'(Position, f(Value, _)).

term_variables(T, Variables) :- '$support'(T, Variables).
term_variables(T, Variables, Tail) :- '$support'(T, Front), append(Front, Tail, Variables).
term_singletons(T, Variables) :- '$same'(T, f(Variables, _)).
nonground(T, Variable) :- '$same'(T, f(Variable, _)).
unifiable(A, B, Bindings) :- '$built_from'(f(A, B), Bindings).

copy_term_nat(T, Copy) :- '$copy'(T, Copy).
duplicate_term(T, Copy) :- copy_term(T, Copy).
copy_term(T, Copy, Goals) :-
    (   ground(T)
    ->  Copy = T, Goals = []
    ;   '$copy'(T, Bare), '$built_from'(f(Bare, _), Residue), Copy = Bare, Goals = Residue
    ).

memberchk(X, List) :- '$same'(List, f(Element, _)), Element = X.
msort(List, Sorted) :- '$same'(List, Sorted).
keysort(Pairs, Sorted) :- '$same'(Pairs, Sorted).
sort(List, Sorted) :- '$support'(List, Sorted).
sort(Key, @=<, List, Sorted) :- !, '$ground'(Key), '$same'(List, Sorted).
sort(Key, @>=, List, Sorted) :- !, '$ground'(Key), '$same'(List, Sorted).
sort(Key, Order, List, Sorted) :- '$ground'(Key-Order), '$same'(List, f(Sorted, _)).

% A type that the program defines with has_type/2 may bind the term, or put a constraint on it.
must_be(Type, X) :- '$maybe', '$delay'(Type-X).
is_of_type(Type, X) :- must_be(Type, X).

% Where a dict is expected, a list of pairs stands for one with an unbound tag.
'$dict'(Dict, Dict).
'$dict'([], Dict) :- '$same'(f(_), Dict).
'$dict'([Pair|Pairs], Dict) :- '$same'(f(_, Pair, Pairs), Dict).

is_dict(Dict, Tag) :- '$same'(Dict, f(Tag, _)).
get_dict(Key, Dict, Value) :- '$ground'(Key), '$same'(Dict, f(Found, _)), Found = Value.
% The manual has the last two arguments in one order, and version 9.0.4 in the other.
get_dict(Key, Dict, Value, A, B) :-
    '$ground'(Key), '$same'(Dict, f(Value, Kept)), ( '$same'(f(A, Kept), B) ; '$same'(f(B, Kept), A) ).
put_dict(New, Dict, Result) :- '$same'(f(New, Dict), f(Result, _)).
put_dict(New, [], Result) :- '$same'(f(New, _), f(Result, _)).
put_dict(New, [Pair|Pairs], Result) :- '$same'(f(New, Pair, Pairs, _), f(Result, _)).
put_dict(Key, Dict, Value, Result) :-
    '$ground'(Key), '$same'(Dict, f(Kept, _)), '$same'(f(Value, Kept), Result).
put_dict(Key, [], Value, Result) :- '$ground'(Key), '$same'(f(Value, _), Result).
put_dict(Key, [Pair|Pairs], Value, Result) :-
    '$ground'(Key), '$same'([Pair|Pairs], f(Kept, _)), '$same'(f(Value, Kept, _), Result).
del_dict(Key, Given, Value, Result) :- '$ground'(Key), '$dict'(Given, Dict), '$same'(Dict, f(Value, Result)).
dict_pairs(Dict, Tag, Pairs) :- '$same'(f(Tag, Pairs), Dict).
dict_pairs([], _, []).
dict_pairs([Pair|Others], _, Pairs) :- '$same'([Pair|Others], Pairs).
dict_pairs(Dict, _, Pairs) :- is_dict(Pairs), Dict = Pairs.
dict_create(Dict, Tag, Pairs) :- '$same'(f(Tag, Pairs), Dict).
dict_create(Dict, _, Pairs) :- is_dict(Pairs), Dict = Pairs.
':<'(A, B) :- '$dict'(A, Select), '$dict'(B, From), '$same'(From, f(Select, _)).
'>:<'(A, B) :- '$dict'(A, C), '$dict'(B, D), '$same'(C, f(Common, _)), '$same'(D, f(Common, _)).
select_dict(A, B, Rest) :- '$dict'(A, Select), '$dict'(B, From), '$same'(f(From, _), f(Select, Rest)).
b_set_dict(Key, Dict, Value) :- '$ground'(Key), '$assign'(Dict, Value).
nb_set_dict(Key, Dict, Value) :- '$ground'(Key), '$copy'(Value, Copy), '$assign_lasting'(Dict, Value-Copy).
nb_link_dict(Key, Dict, Value) :- '$ground'(Key), '$assign_lasting'(Dict, Value).

% Only a difference list keeps a variable in a sink. The patterns stand in the heads, since a call
% shows its structure only as far as the heads look.
with_output_to(codes(Text, Tail), Goal) :- !, call(Goal), '$ending'(Tail, Text).
with_output_to(chars(Text, Tail), Goal) :- !, call(Goal), '$ending'(Tail, Text).
with_output_to(Sink, Goal) :- call(Goal), '$ground'(Sink).

normalize_space(codes(Text, Tail), Source) :- !, '$ground'(Source), '$ending'(Tail, Text).
normalize_space(chars(Text, Tail), Source) :- !, '$ground'(Source), '$ending'(Tail, Text).
normalize_space(Sink, Source) :- '$ground'(Sink-Source).

format_time(Sink, Format, _) :- normalize_space(Sink, Format).
format_time(Sink, Format, _, _) :- normalize_space(Sink, Format).

% At the end of the input, the tail is closed.
'$read'(Stream, Text, Tail) :- '$ground'(Stream), '$same'(Tail, f(Text)).

read_line_to_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_stream_to_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_pending_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_pending_chars(Stream, Chars, Tail) :- '$read'(Stream, Chars, Tail).
