% Loads a program, and prints each claim about it that is false.
:- module(oracle, []).

judge :-
    current_prolog_flag(argv, Arguments),
    append(_, [Program, File], Arguments),
    read_file_to_terms(File, Claims, []),
    with_output_to(string(_), load_files(user:Program, [])),
    forall(( member(Claim, Claims), \+ holds(Claim) ), format("false: ~q~n", [Claim])).

holds(clauses(Module, Name, Arity, Least, Most)) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, number_of_clauses(Count))
    ->  true
    ;   Count = 0
    ),
    between(Least, Most, Count).
holds(call(Module, Name, Arity, Home)) :-
    functor(Head, Name, Arity),
    home(Module:Head, Found),
    Found == Home.

home(Goal, unknown) :-
    \+ predicate_property(Goal, defined),
    !.
home(Goal, outside) :-
    predicate_property(Goal, implementation_module(Module)),
    (   module_property(Module, class(Class)), memberchk(Class, [library, system])
    ;   Module == user, predicate_property(Goal, multifile)
    ),
    !.
home(Goal, module(Module)) :-
    predicate_property(Goal, implementation_module(Module)).
