% swipl vary.pl CASES RESULTS
% CASES has value(Term, X, Y) for each value that an argument may get, and then
% case(Body, Hole, Goal, Types, Changes), where Body calls Hole in the place of Goal. Each of Changes is a list of
% Position-Value, both counted from 0. For each case, RESULTS gets a line of JSON with the changes under which
% Goal succeeded in a new way, and those that left an argument outside its type.
:- use_module(library(clpfd)).
:- use_module(library(dcg/basics)).
:- use_module(library(process)).
:- initialization(main, main).
:- dynamic value/4, way/2, ill_typed/3, stored/2, unvaried/0.

main :-
    current_prolog_flag(argv, [Cases, Results]),
    open(Results, append, Out),
    forall(( between(0, 30, N), between(0, 11, Arity) ),
           ( atom_concat(s, N, Name), functor(Probe, Name, Arity), assertz(Probe) )),
    thread_create(end_hang(none), _, [detached(true)]),
    open(Cases, read, In),
    repeat,
    read(In, Term),
    ( Term == end_of_file -> ! ; handle(Term, Out), fail ).

% A wait, or a loop inside one built-in, makes no inferences and so meets no limit.
end_hang(Before) :-
    sleep(5),
    thread_statistics(main, inferences, Now),
    ( Now == Before -> current_prolog_flag(pid, Own), process_kill(Own, kill) ; end_hang(Now) ).

handle((:- Goal), _) :- call(Goal).
handle(value(Term, X, Y), _) :- flag(values, N, N+1), assertz(value(N, Term, X, Y)).
handle(case(Body, Hole, Goal, Types, Changes), Out) :-
    ( Changes = [_] -> assertz(unvaried) ; retractall(unvaried) ),
    retractall(way(_, _)),
    retractall(ill_typed(_, _, _)),
    set_prolog_flag(stack_limit, 20_000_000),
    findall(Stream, stream_property(Stream, mode(_)), Streams),
    forall(nth0(Number, Changes, Change),
           ( \+ \+ try(Body, Hole, Goal, Types, Number, Change), tidy(Streams) )),
    findall(Number, way(_, Number), Ways),
    findall([Number, Position, Text], ill_typed(Position, Number, Text), Ill),
    format(Out, '{"Ways":~w,"IllTyped":~w}~n', [Ways, Ill]),
    flush_output(Out).

try(Body, Hole, Goal, Types, Number, Change) :-
    Goal =.. [Name|Arguments],
    changed(Arguments, 0, Change, _, _, Changed),
    Call =.. [Name|Changed],
    Hole = ( watch(Call, Changed, Types, Number), throw(done) ),
    % The call that is not changed comes first, and loads the libraries.
    ( Change == [] -> Limit = 5_000_000 ; Limit = 2000 ),
    ignore(catch(call_with_inference_limit(Body, Limit, _), _, true)).

changed([], _, _, _, _, []).
changed([Old|Olds], Position, Change, X, Y, [New|News]) :-
    ( memberchk(Position-Value, Change) -> value(Value, New, X, Y) ; New = Old ),
    Next is Position + 1,
    changed(Olds, Next, Change, X, Y, News).

tidy(Streams) :-
    seen,
    set_input(user_input),
    set_output(user_output),
    retractall(stored(_, _)),
    forall(( stream_property(Stream, mode(_)), \+ memberchk(Stream, Streams) ), catch(close(Stream, [force(true)]), _, true)).

watch(Call, Arguments, Types, Number) :-
    term_variables(Arguments, Variables),
    maplist(state, Arguments, Before),
    forall(limit(3, Call), ( note(Arguments, Variables, Before, Types, Number), try_lookalikes(Call, Types, Number) )).

% Many built-ins take an atom for a string with its text, or a float for an integer, even in the place of a result.
try_lookalikes(Call, Types, Number) :-
    Call =.. [Name|Arguments],
    forall(( \+ unvaried, way(_, Number), nth0(Position, Types, Type), Type \== any,
             nth0(Position, Arguments, Argument, Others), lookalike(Argument, Other), \+ is_of(Type, Other),
             nth0(Position, Changed, Other, Others), Again =.. [Name|Changed],
             catch(call_with_inference_limit(once(Again), 2000, Result), _, fail), Result \== inference_limit_exceeded ),
           note_types(Changed, Types, Number)).

lookalike(T, Float) :- integer(T), abs(T) < 1000, Float is float(T).
lookalike(T, Other) :-
    ground(T),
    catch(( atomic(T) -> atom_string(T, Text) ; text_to_string(T, Text) ), _, fail),
    ( Other = Text ; atom_string(Other, Text) ; string_codes(Text, Other) ; string_chars(Text, Other) ; atom_number(Text, Other) ).
lookalike(List, [Other|Ts]) :- nonvar(List), List = [T|Ts], atomic(T), lookalike(T, Other).

note(Arguments, Variables, Before, Types, Number) :-
    maplist(state, Arguments, After),
    findall(I-J, ( nth0(I, Arguments, A), nth0(J, Arguments, B), I < J, share(A, B) ), Sharing),
    ( maplist(var, Variables) -> Binds = false ; Binds = true ),
    term_hash(way(Before, After, Sharing, Binds), Way),
    ( way(Way, _) -> true ; assertz(way(Way, Number)) ),
    note_types(Arguments, Types, Number).

note_types(Arguments, Types, Number) :-
    forall(( nth0(Position, Types, Type), nth0(Position, Arguments, Argument),
             \+ ill_typed(Position, _, _), \+ is_of(Type, Argument) ),
           ( format(codes(Text), '~W', [Arguments, [quoted(true), max_depth(8)]]),
             assertz(ill_typed(Position, Number, Text)) )).

state(T, State) :-
    (   var(T) -> State = unbound
    ;   is_list(T) -> state(f(T), Inner), State = list(Inner)
    ;   ground(T) -> ( compound(T) -> State = ground ; State = atomic )
    ;   term_variables(T, All), term_singletons(T, Once), same_length(All, Once) -> State = linear
    ;   State = repeating
    ).

share(A, B) :- term_variables(A, As), term_variables(B, Bs), member(V, As), member(W, Bs), V == W, !.

is_of(any, _) :- !.
is_of(_, T) :- var(T), !, fail.
is_of(constant(C), T) :- !, T == C.
is_of(union(Types), T) :- !, member(Type, Types), is_of(Type, T), !.
is_of(list, T) :- !, is_list(T).
is_of(list(Type), T) :- !, is_list(T), maplist(is_of(Type), T).
is_of(pair(K, V), T) :- !, T = Key-Value, is_of(K, Key), is_of(V, Value).
is_of(text, T) :- !, is_of(union([atomic, list(union([atom, integer]))]), T).
is_of(evaluable, T) :- !, ground(T).
is_of(stream, T) :- !, atomic(T).
is_of(Test, T) :- call(Test, T).

id(X, X).
run(G) :- G.
both(G, X, Y) :- call(G, X), call(G, Y).
order(G, O, X, Y) :- call(G, X, Y), compare(O, X, Y).
