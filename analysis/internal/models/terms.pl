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

arg(N, T, A) :- '$arg'(N, T, A), '$ground'(N).
T =.. List :- '$same'(T, List).
compound_name_arguments(T, Name, Arguments) :- '$ground'(Name), '$same'(T, Arguments).
strip_module(T, Module, Plain) :- '$ground'(Module), '$same'(T, Plain).
stream_position_data(Field, Position, Value) :- '$ground'(Field), '$same'(Position, f(Value, _)).

term_variables(T, Variables) :- '$support'(T, Variables).
term_variables(T, Variables, Tail) :- '$support'(T, Front), '$same'(f(Front, Tail), Variables).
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
sort(Key, Order, List, Sorted) :-
    '$ground'(Key-Order),
    (   Order == (@=<) -> '$same'(List, Sorted)
    ;   Order == (@>=) -> '$same'(List, Sorted)
    ;   '$same'(List, f(Sorted, _))
    ).

must_be(Type, X) :- is_of_type(Type, X).
is_of_type(Type, X) :-
    (   Type == atom -> ground(X)
    ;   Type == integer -> ground(X)
    ;   Type == nonneg -> ground(X)
    ;   Type == positive_integer -> ground(X)
    ;   Type == number -> ground(X)
    ;   Type == atomic -> ground(X)
    ;   Type == boolean -> ground(X)
    ;   Type == string -> ground(X)
    ;   Type == ground -> ground(X)
    ;   true
    ).

is_dict(Dict, Tag) :- '$same'(Dict, f(Tag, _)).
get_dict(Key, Dict, Value) :- '$ground'(Key), '$same'(Dict, f(Found, _)), Found = Value.
get_dict(Key, Dict, Value, New, Result) :-
    '$ground'(Key), '$same'(Dict, f(Value, Kept)), '$same'(f(New, Kept), Result).
put_dict(New, Dict, Result) :- '$same'(f(New, Dict), f(Result, _)).
put_dict(Key, Dict, Value, Result) :-
    '$ground'(Key), '$same'(Dict, f(Kept, _)), '$same'(f(Value, Kept), Result).
del_dict(Key, Dict, Value, Result) :- '$ground'(Key), '$same'(Dict, f(Value, Result)).
dict_pairs(Dict, Tag, Pairs) :- '$same'(f(Tag, Pairs), Dict).
dict_create(Dict, Tag, Pairs) :- '$same'(f(Tag, Pairs), Dict).
':<'(Select, From) :- '$same'(From, f(Select, _)).
'>:<'(A, B) :- '$same'(A, f(Common, _)), '$same'(B, f(Common, _)).
select_dict(Select, From, Rest) :- '$same'(f(From, _), f(Select, Rest)).
b_set_dict(Key, Dict, Value) :- '$ground'(Key), '$assign'(Dict, Value).
nb_set_dict(Key, Dict, Value) :- '$ground'(Key), '$copy'(Value, Copy), '$assign_lasting'(Dict, Copy).
nb_link_dict(Key, Dict, Value) :- '$ground'(Key), '$assign_lasting'(Dict, Value).

'.'(Dict, Function, Value) :-
    (   var(Function) -> get_dict(Function, Dict, Value)
    ;   atomic(Function) -> get_dict(Function, Dict, Value)
    ;   Function = get(Path) -> get_dict(Path, Dict, Value)
    ;   Function = get(Path, Default) -> ( get_dict(Path, Dict, Value) ; Value = Default )
    ;   Function = put(New) -> put_dict(New, Dict, Value)
    ;   Function = put(Path, New) -> put_dict(Path, Dict, f(New, _), Value)
    ;   '$unknown_call'(f(Dict, Function, Value))
    ).

% Only a difference list keeps a variable in a sink.
'$written'(Sink) :-
    (   Sink = codes(Text, Tail), '$same'(Tail, Text)
    ;   Sink = chars(Text, Tail), '$same'(Tail, Text)
    ;   '$ground'(Sink)
    ).

format(Sink, Format, _) :- '$ground'(Format), '$written'(Sink).
format_time(Sink, Format, _) :- '$ground'(Format), '$written'(Sink).
format_time(Sink, Format, _, Locale) :- '$ground'(Format-Locale), '$written'(Sink).
normalize_space(Sink, Text) :- '$ground'(Text), '$written'(Sink).
with_output_to(Sink, Goal) :- call(Goal), '$written'(Sink).

% At the end of the input, the tail is closed.
'$read'(Stream, Text, Tail) :- '$ground'(Stream), '$same'(Tail, f(Text)).

read_line_to_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_stream_to_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_pending_codes(Stream, Codes, Tail) :- '$read'(Stream, Codes, Tail).
read_pending_chars(Stream, Chars, Tail) :- '$read'(Stream, Chars, Tail).
