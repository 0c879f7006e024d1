% swipl observe.pl JOBS RESULTS
% Runs each job(File, Goals, Trees, Limits) of JOBS, and appends a line of JSON to RESULTS that tells how
% the arguments of the program's predicates shared at their calls and exits, and what they looked like.
:- module(observe, []).
:- use_module(library(process)).
:- use_module(library(prolog_wrap)).
:- use_module(library(time)).
:- initialization(main, main).
:- dynamic seen/4, watched/1, load_error/1, ended/1.

main :-
    current_prolog_flag(argv, [Jobs, Results]),
    read_file_to_terms(Jobs, All, []),
    open(Results, append, Out),
    % Version 9.0.4 miscompiles p(X, Y) :- Y = a, X = f(Y) when it moves unifications into the head.
    set_prolog_flag(optimise_unify, false),
    set_prolog_flag(stack_limit, 250_000_000),
    % Autoloading in the middle of a run would use up its inferences.
    (   memberchk(job(_, _, _, limits(all, _, _)), All)
    ->  forall(common_library(Library), use_module(library(Library), []))
    ;   true
    ),
    thread_create(end_deadlock(none), _, [detached(true)]),
    forall(member(Job, All), run_job(Job, Out)).

% No time limit can interrupt a wait for a lock, and halt/1 might wait for it too.
end_deadlock(Before) :-
    sleep(15),
    thread_statistics(main, inferences, Now),
    ( Now == Before -> current_prolog_flag(pid, Own), process_kill(Own, kill) ; end_deadlock(Now) ).

common_library(Library) :-
    member(Library, [aggregate, ansi_term, apply, assoc, backcomp, base64, debug, dif, edinburgh, error, filesex,
                     gensym, listing, lists, option, ordsets, pairs, pprint, random, solution_sequences, sort,
                     statistics, strings, thread, varnumbers, when, yall]).

run_job(job(File, Goals, Trees, Limits), Out) :-
    retractall(seen(_, _, _, _)),
    retractall(load_error(_)),
    style_check(-singleton),
    load_files(user:File, [silent(true), if(not_loaded)]),
    findall(Error, load_error(Error), Errors),
    ( source_file_property(File, module(Module)) -> true ; Module = user ),
    file_directory_name(File, Folder),
    forall(watchable(Folder, Head), watch(Head)),
    nb_setval(observe_trees, Trees),
    % A limit that strikes inside findall/3 may leave its answers to the findall/3 around it.
    forall(member(Goal, Goals), ( run_goal(Module, Goal, Trees, Limits, End), assertz(ended(End)) )),
    findall(End, retract(ended(End)), Ends),
    findall([Predicate, Call, Exit], seen(_, Predicate, Call, Exit), Rows),
    format(Out, '{"LoadErrors":~q,"Ends":~q,"Rows":~q}~n', [Errors, Ends, Rows]),
    flush_output(Out).

:- multifile user:message_hook/3.
user:message_hook(Message, error, _) :-
    format(codes(Text), '~W', [Message, [max_depth(8)]]),
    assertz(load_error(Text)),
    fail.

run_goal(Module, Text, Trees, limits(Answers, Events, Inferences), End) :-
    term_string(Goal, Text, [module(Module)]),
    flag(observe_events, _, Events),
    ( Answers == all -> Run = forall(Module:Goal, true) ; Run = Module:Goal ),
    ( Trees == finite -> set_prolog_flag(occurs_check, true) ; true ),
    Seconds is Inferences / 200_000,
    catch(( with_processor_time(Seconds, call_with_inference_limit(Run, Inferences, Result))
          ->  ( Result == inference_limit_exceeded -> End = "limit" ; End = "true" )
          ;   End = "false"
          ), _, End = "error"),
    set_prolog_flag(occurs_check, false).

% The clock only ends a wait, or a loop inside one built-in, which count no inferences. On a busy machine
% a run that is still making inferences gets more of it.
with_processor_time(Seconds, Goal) :-
    statistics(cputime, Start),
    Deadline is Start + Seconds,
    flag(observe_inferences, _, 0),
    setup_call_cleanup(alarm(0.5, look_at_clock(Deadline), Alarm, [install(false)]),
                       ( nb_setval(observe_alarm, Alarm), install_alarm(Alarm), once(Goal) ),
                       remove_alarm(Alarm)).

look_at_clock(Deadline) :-
    statistics(cputime, Now),
    statistics(inferences, Inferences),
    flag(observe_inferences, Before, Inferences),
    (   Now < Deadline, Inferences > Before + 30
    ->  nb_getval(observe_alarm, Alarm), uninstall_alarm(Alarm), install_alarm(Alarm, 0.5)
    ;   throw(time_limit_exceeded)
    ).

% A wrapper would change what a table stores, and the context of a transparent predicate.
watchable(Folder, Module:Head) :-
    source_file(File),
    sub_atom(File, 0, _, _, Folder),
    \+ watched(File),
    assertz(watched(File)),
    source_file(Module:Head, File),
    functor(Head, Name, _),
    \+ sub_atom(Name, 0, _, _, '$'),
    \+ sub_atom(Name, 0, _, _, '__aux'),
    \+ sub_atom(Name, _, _, 0, ' tabled'),
    \+ ( member(Property, [multifile, tabled, transparent]), predicate_property(Module:Head, Property) ).

watch(Module:Head) :-
    functor(Head, Name, Arity),
    format(atom(Counter), '~w:~w/~w', [Module, Name, Arity]),
    atom_codes(Counter, Predicate),
    wrap_predicate(Module:Head, observe, Run, observe:around(Counter, Predicate, Head, Run)).

% Looks at a predicate's first 2000 calls, then at one in 101.
around(Counter, Predicate, Head, Run) :-
    flag(Counter, N, N+1),
    (   ( N < 2000 ; N mod 101 =:= 0 )
    ->  snapshot(Counter, Head, Call),
        note(Predicate, Call, null),
        call(Run),
        snapshot(Counter, Head, Exit),
        note(Predicate, Call, Exit)
    ;   call(Run)
    ).

note(Predicate, Call, Exit) :-
    flag(observe_events, Left, Left-1),
    ( Left > 0 -> true ; throw(observed_enough) ),
    term_hash(Predicate-Call-Exit, Hash),
    ( seen(Hash, Predicate, Call, Exit) -> true ; assertz(seen(Hash, Predicate, Call, Exit)) ).

% Pictures a predicate's first 200 snapshots, then one in 23, up to 1000.
snapshot(Counter, Head, [Pictures|State]) :-
    state(Head, State),
    atom_concat(Counter, ' pictured', Pictured),
    flag(Pictured, N, N+1),
    (   compound(Head), ( N < 200 ; N < 18600, N mod 23 =:= 0 )
    ->  compound_name_arguments(Head, _, Arguments), pictures(Arguments, 4, Pictures)
    ;   Pictures = []
    ).

% picture(+Term, +Depth, -[Kind, Name, Arguments]): a compound term below Depth is just "ground" or "open".
% A list's tail lies only half a level down.
picture(T, _, ["var"]) :- var(T), !.
picture(T, Depth, Picture) :-
    compound(T),
    !,
    compound_name_arguments(T, Name, Arguments),
    (   ( Depth =< 0 ; \+ atom(Name) ; Arguments == [] )
    ->  ( ground(T) -> Picture = ["ground"] ; Picture = ["open"] )
    ;   atom_codes(Name, Codes),
        Picture = ["compound", Codes, Pictures],
        Below is Depth-1,
        (   T = [Head|Tail]
        ->  Pictures = [First, Rest], picture(Head, Below, First), Further is Depth-0.5, picture(Tail, Further, Rest)
        ;   pictures(Arguments, Below, Pictures)
        )
    ).
picture([], _, ["nil"]) :- !.
picture(T, _, ["atom", Codes]) :- atom(T), !, atom_codes(T, Codes).
picture(T, _, ["integer", Codes]) :- integer(T), !, number_codes(T, Codes).
picture(T, _, ["float"]) :- float(T), !.
picture(T, _, ["fraction"]) :- number(T), !.
picture(T, _, ["string"]) :- string(T), !.
picture(_, _, ["blob"]).

pictures([], _, []).
pictures([T|Ts], Depth, [Picture|Pictures]) :- picture(T, Depth, Picture), pictures(Ts, Depth, Pictures).

% state(+Head, -[Exact, Unbound, Groups]): a group has the count of one variable in each argument.
% In a cyclic term the counts are lower bounds. An assignment can build one in spite of the occurs
% check, and then the run is no longer one that finite trees describe.
state(Head, _) :-
    cyclic_term(Head),
    nb_getval(observe_trees, finite),
    flag(observe_events, _, 0),
    throw(observed_enough).
state(Head, [true, [], []]) :-
    ground(Head),
    !.
state(Head, [Exact, Unbound, Groups]) :-
    findall(I, ( arg(N, Head, Argument), var(Argument), I is N-1 ), Unbound),
    ( acyclic_term(Head) -> Exact = true, Depth = -1 ; Exact = false, Depth = 6 ),
    findall(Found, groups(Head, Depth, Found), [Groups]).

groups(Head, Depth, Groups) :-
    copy_term_nat(Head, Copy),
    functor(Copy, _, Arity),
    term_variables(Copy, Variables),
    maplist(counter(Arity), Variables, Counters),
    forall(arg(I, Copy, Argument), count_argument(Argument, I, Depth)),
    sort(Counters, Distinct),
    maplist(counts, Distinct, Groups).

counter(Arity, Variable, Counter) :-
    findall(0, between(1, Arity, _), Zeros),
    Counter =.. [counts|Zeros],
    put_attr(Variable, observe, Counter).

counts(Counter, Counts) :- Counter =.. [_|Counts].

count_argument(Argument, _, _) :- ground(Argument), !.
count_argument(Argument, I, Depth) :-
    count(Argument, I, Depth),
    term_variables(Argument, Variables),
    forall(( member(Variable, Variables), get_attr(Variable, observe, Counter), arg(I, Counter, 0) ),
           nb_setarg(I, Counter, 1)).

count(Term, I, Depth) :-
    (   var(Term)
    ->  get_attr(Term, observe, Counter), arg(I, Counter, N0), N is N0+1, nb_setarg(I, Counter, N)
    ;   compound(Term), Depth =\= 0
    ->  Below is Depth-1, forall(arg(_, Term, Argument), count(Argument, I, Below))
    ;   true
    ).
