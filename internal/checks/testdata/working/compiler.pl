% Parses, types, simplifies and runs arithmetic expressions.
sum(Tree) --> product(Left), sum_rest(Left, Tree).
sum_rest(Left, Tree) --> [+], !, product(Right), { Node = add(Left, Right) }, sum_rest(Node, Tree).
sum_rest(Tree, Tree) --> [].

product(Tree) --> factor(Left), product_rest(Left, Tree).
product_rest(Left, Tree) --> [*], !, factor(Right), { Node = mul(Left, Right) }, product_rest(Node, Tree).
product_rest(Tree, Tree) --> [].

factor(Tree) --> [N], { number(N), !, Tree = num(N) }.
factor(Tree) --> ['('], !, sum(Tree), [')'].
factor(Tree) --> [Name], { Tree = var(Name) }.

code(num(N), Code, Rest) :- Code = [push(N)|Rest].
code(var(Name), Code, Rest) :- Code = [load(Name)|Rest].
code(add(A, B), Code, Rest) :- code(A, Code, Second), code(B, Second, [add|Rest]).
code(mul(A, B), Code, Rest) :- code(A, Code, Second), code(B, Second, [mul|Rest]).

%!  run(++Code, ++Env, +Stack, -Value) is det.
run([], _, [Value], Value).
run([Op|Ops], Env, Stack, Value) :-
    step(Op, Env, Stack, Next),
    run(Ops, Env, Next, Value).

step(push(N), _, Stack, [N|Stack]).
step(load(Name), Env, Stack, [N|Stack]) :- memberchk(Name=N, Env).
step(add, _, [B, A|Stack], [N|Stack]) :- N is A + B.
step(mul, _, [B, A|Stack], [N|Stack]) :- N is A * B.

%!  measure(++Tree, --Size, --Depth) is det.
measure(num(_), 1, 1).
measure(var(_), 1, 1).
measure(Tree, Size, Depth) :-
    operands(Tree, A, B),
    measure(A, SizeA, DepthA),
    measure(B, SizeB, DepthB),
    Size is SizeA + SizeB + 1,
    Depth is max(DepthA, DepthB) + 1.

operands(add(A, B), A, B).
operands(mul(A, B), A, B).

part(Tree, Tree).
part(Tree, Part) :- operands(Tree, A, B), ( part(A, Part) ; part(B, Part) ).

names(Tree, Names) :- setof(Name, Part^(part(Tree, Part), Part = var(Name)), Names).

missing(Tree, Env, Name) :-
    part(Tree, var(Name)),
    \+ memberchk(Name=_, Env).

empty_queue(Queue) :- Queue = Hole-Hole.
enqueue(Item, Front-Back, Front-Rest) :- Back = [Item|Rest].
contents(Items-[], Items).

register(Register) :- Register = register(_Name, _Value).
assign(Name=Value, register(Name, Value)).

registers(Env, Registers) :-
    length(Env, Count),
    length(Registers, Count),
    maplist(register, Registers),
    maplist(assign, Env, Registers).

values(Code, Xs, Values) :-
    maplist({Code}/[X, Value]>>run(Code, [x=X, y=1], [], Value), Xs, Values).

total(Values, Total) :- foldl([Value, Sum, Next]>>(Next is Sum + Value), Values, 0, Total).

main :-
    phrase(sum(Tree), [2, *, '(', x, +, 3, ')', +, y, *, x]),
    code(Tree, Code, []),
    run(Code, [x=4, y=5], [], Value),
    measure(Tree, Size, Depth),
    names(Tree, Names),
    findall(Name, missing(Tree, [x=1], Name), Missing),
    values(Code, [1, 2, 3], Values),
    total(Values, Total),
    empty_queue(Q0),
    enqueue(Value, Q0, Q1),
    enqueue(Total, Q1, Q2),
    contents(Q2, Items),
    registers([x=4, y=5], Registers),
    print([Code, Size, Depth, Names, Missing, Items, Registers]), nl.
