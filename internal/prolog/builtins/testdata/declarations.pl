% swipl declarations.pl LIBRARY...
% Prints library, name/arity, whether it is protected, and the meta-arguments, for each system
% predicate and each export of the libraries.
:- initialization(main, main).

main(Libraries) :-
    forall(( current_predicate(system:Name/Arity), \+ hook(Name/Arity) ), describe('', system, Name/Arity)),
    forall(( member(Library, Libraries), exported(Library, Module, Indicator) ),
           describe(Library, Module, Indicator)).

hook(Name/Arity) :-
    memberchk(Name, [term_expansion, goal_expansion]),
    memberchk(Arity, [2, 4]).

exported(Library, Module, Indicator) :-
    use_module(library(Library), []),
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    module_property(Module, file(File)),
    module_property(Module, exports(Exports)),
    member(Indicator, Exports).

describe(Library, Module, Name/Arity) :-
    functor(Head, Name, Arity),
    ( Module == system, predicate_property(system:Head, iso) -> Kind = iso ; Kind = plain ),
    ( predicate_property(Module:Head, meta_predicate(Meta)) -> Meta =.. [_|Specifiers] ; Specifiers = [] ),
    atomic_list_concat(Specifiers, ' ', Text),
    format("~w\t~w/~w\t~w\t~w~n", [Library, Name, Arity, Kind, Text]).
