% Meta-calls, threads and coroutines.

% G runs, and the caller sees none of its bindings.
'$aside'(G) :- ( call(G), fail ; true ).

% The same for a goal that is copied before or after its Handle is bound.
'$aside'(G, Handle) :- ( ( true ; '$ground'(Handle) ), call(G), fail ; '$ground'(Handle) ).

assertion(G) :- ( call(G), fail ; true ).
call_dcg(Body, S0, S) :- phrase(Body, S0, S).

% A goal that leaves a choice point has its cleanup run by a later cut, with the bindings of that time.
call_cleanup(G, Cleanup) :- '$later'(Cleanup), call(G).
call_cleanup(G, Catcher, Cleanup) :- '$delay'(Catcher), '$later'(Cleanup), call(G).
setup_call_cleanup(Setup, G, Cleanup) :- call(Setup), '$later'(Cleanup), call(G).
setup_call_catcher_cleanup(Setup, G, Catcher, Cleanup) :-
    call(Setup), '$delay'(Catcher), '$later'(Cleanup), call(G).

call_with_depth_limit(G, Limit, Result) :- ( call(G) ; true ), '$ground'(Limit-Result).
call_with_inference_limit(G, Limit, Result) :- ( call(G) ; true ), '$ground'(Limit-Result).
call_with_time_limit(_, G) :- call(G).
time(G) :- call(G).
call_time(G, Time) :- call(G), '$fresh'(Time).
with_tty_raw(G) :- call(G).
with_mutex(Mutex, G) :- '$ground'(Mutex), call(G).
notrace(G) :- call(G).
sig_atomic(G) :- call(G).
snapshot(G) :- call(G).
transaction(G) :- call(G).
transaction(G, _) :- call(G).
transaction(G, Constraint, _) :- call(G), call(Constraint).
% It gives the very terms of a goal further up the stack.
current_transaction(G) :- '$copied'(G), '$assign'(G, G).
tabled_call(G) :- call(G).
tnot(G) :- '$aside'(G), '$maybe'.
not_exists(G) :- '$aside'(G), '$maybe'.
undo(G) :- '$aside'(G).
at_halt(G) :- '$aside'(G).
initialization(G) :- ( call(G) ; true ).
initialization(G, _) :- ( call(G) ; true ).
thread_initialization(G) :- ( call(G) ; true ).

alarm(_, G, Id) :- '$aside'(G, Id).
alarm(_, G, Id, _) :- '$aside'(G, Id).
alarm_at(_, G, Id) :- '$aside'(G, Id).
alarm_at(_, G, Id, _) :- '$aside'(G, Id).

distinct(G) :- call(G), '$maybe'.
distinct(_, G) :- call(G), '$maybe'.
limit(_, G) :- '$maybe', call(G).
offset(_, G) :- call(G), '$maybe'.
order_by(_, G) :- call(G).
call_nth(G, Nth) :- call(G), '$ground'(Nth).
findnsols(_, Template, G, List) :- findall(Template, G, List).
findnsols(_, Template, G, List, Tail) :- findall(Template, G, List, Tail).

aggregate_all(sum(_), G, Sum) :- !, '$aside'(G), '$ground'(Sum).
% Whatever the aggregate, its result is made of numbers and of parts of the answers.
aggregate_all(Aggregate, G, Result) :- findall(Aggregate, G, All), '$same'(All, f(Result, _)).
% With no answer, version 9.0.4 unifies the result with the expression.
aggregate_all(max(X), _, Max) :- X = Max, nonvar(Max).
aggregate_all(min(X), _, Min) :- X = Min, nonvar(Min).
% With a witness, the result has its shape before G runs. A witness that is unbound is not copied.
aggregate_all(max(_, Witness), G, Result) :- '$witnessed'(Witness, G, Result).
aggregate_all(min(_, Witness), G, Result) :- '$witnessed'(Witness, G, Result).
'$witnessed'(Witness, G, Result) :-
    '$fresh'(Result), findall(Witness, G, All),
    (   '$same'(All, f(Result, _))
    ;   \+ \+ ( call(G), var(Witness) ), '$same'(Witness-G, f(Result, _))
    ).
aggregate_all(Aggregate, _, G, Result) :- findall(Aggregate, G, All), '$same'(All, f(Result, _)).

% Each round sees what the earlier rounds bound.
foreach(Generator, G) :- '$any'(G), ( call(Generator), call(G) ; true ).

freeze(Variable, G) :- ( nonvar(Variable) -> call(G) ; '$delay'(Variable), '$later'(G) ).
when(Condition, G) :- '$delay'(Condition), '$later'(G).
dif(A, B) :- '$maybe', '$delay'(A-B).
put_attr(Variable, Module, Value) :- '$ground'(Module), '$delay'(Variable-Value).
get_attr(_, Module, Value) :- '$ground'(Module), '$reach'(Value).
% These deal in the very term that any later put_attr/3 writes into.
put_attrs(Variable, Attributes) :- '$delay'(Variable-Attributes), '$assign_lasting'(Attributes, _).
get_attrs(_, Attributes) :- '$reach'(Attributes), '$assign_lasting'(Attributes, _).
frozen(_, Goal) :- '$reach'(Goal).
term_attvars(_, Variables) :- '$reach'(Variables).
call_residue_vars(G, Variables) :- call(G), '$reach'(Variables).
prolog_frame_attribute(Frame, _, Value) :- '$ground'(Frame), '$fresh'(Value).
prolog_frame_attribute(Frame, goal, Value) :- '$ground'(Frame), '$frames'(Value).
prolog_frame_attribute(Frame, parent_goal, Value) :- '$ground'(Frame), '$frames'(Value).
prolog_frame_attribute(Frame, parent_goal(Parent), Value) :- '$ground'(Frame-Parent), '$frames'(Value).
prolog_frame_attribute(Frame, argument(N), Value) :- '$ground'(Frame-N), '$frames'(Value).
prolog_load_context(Key, Value) :- '$ground'(Key), '$ground'(Value).
prolog_load_context(term, Value) :- '$frames'(Value).
prolog_load_context(variable_names, Value) :- '$frames'(Value).

% The caller of reset/3 runs while G is suspended, and may bind whatever it can reach of G's terms.
reset(G, Ball, Continuation) :- '$delay'(f(G, Ball, Continuation)), ( call(G) ; true ).
% The continuation holds the variables of each clause that is suspended.
shift(Ball) :- '$frames'(Ball).
shift_for_copy(Ball) :- '$frames'(Ball).

engine_create(_, G, Engine) :- '$aside'(G, Engine).
engine_create(_, G, Engine, _) :- '$aside'(G, Engine).

thread_create(G, Thread) :- '$aside'(G, Thread).

thread_signal(Thread, G) :- '$ground'(Thread), '$aside'(G).
thread_idle(G, _) :- call(G).
thread_wait(G, _) :- call(G).
thread_update(G, _) :- call(G).
call_in_thread(Thread, G) :- '$ground'(Thread), call(G).
concurrent_forall(Condition, Action) :- forall(Condition, Action).
concurrent_forall(Condition, Action, _) :- forall(Condition, Action).
concurrent_and(Generator, Test) :- call(Generator), call(Test).
concurrent_and(Generator, Test, _) :- call(Generator), call(Test).

% An element is handled in the caller's thread or in another.
concurrent_maplist(_, []).
concurrent_maplist(G, [A|As]) :-
    (   call(G, A), concurrent_maplist(G, As)
    ;   findall(G-A, call(G, A), Copy), concurrent_maplist(G, As), '$same'(G-A, Copy)
    ).
concurrent_maplist(_, [], []).
concurrent_maplist(G, [A|As], [B|Bs]) :-
    (   call(G, A, B), concurrent_maplist(G, As, Bs)
    ;   findall(G-A-B, call(G, A, B), Copy), concurrent_maplist(G, As, Bs), '$same'(G-A-B, Copy)
    ).
concurrent_maplist(_, [], [], []).
concurrent_maplist(G, [A|As], [B|Bs], [C|Cs]) :-
    (   call(G, A, B, C), concurrent_maplist(G, As, Bs, Cs)
    ;   findall(G-A-B-C, call(G, A, B, C), Copy), concurrent_maplist(G, As, Bs, Cs), '$same'(G-A-B-C, Copy)
    ).
