% swipl needs.pl BODIES RESULTS
% Runs each term of BODIES as far as its starved(Goal), and writes a word on how that goal ended.
:- use_module(library(clpfd)).
:- use_module(library(dcg/basics)).
:- initialization(main, main).
:- dynamic outcome/1, stored/2.

main :-
    current_prolog_flag(argv, [Bodies, Results]),
    read_file_to_terms(Bodies, All, [module(user)]),
    open(Results, write, Out),
    forall(member(Body, All), ( run(Body, Outcome), format(Out, '~w~n', [Outcome]), flush_output(Out) )),
    close(Out).

run(Body, Outcome) :-
    retractall(outcome(_)),
    ignore(catch(call_with_inference_limit(Body, 100_000, _), _, true)),
    ( outcome(Outcome) -> true ; Outcome = unreached ).

starved(Goal) :-
    catch(( Goal -> Outcome = succeeded ; Outcome = failed ), Error, kind(Error, Outcome)),
    assertz(outcome(Outcome)),
    throw(done).

kind(Error, Kind) :- ( Error = error(instantiation_error, _) -> Kind = instantiation_error ; Kind = other_error ).

id(X, X).
