% Keeps a shop's books.
sale(jan, bolt, 10, 3).
sale(jan, nut, 25, 1).
sale(feb, bolt, 4, 3).
sale(feb, gear, 2, 40).
sale(mar, nut, 5, 1).

part(bolt).
part(nut).
part(gear).
part(cog).

recalled(gear).

unsold(Part) :- part(Part), \+ sale(_, Part, _, _).
sellable(Part) :- part(Part), \+ recalled(Part).
bundle(A, B) :- sellable(A), sellable(B), A \= B.

months(Months) :- setof(Month, Part^Count^Price^sale(Month, Part, Count, Price), Months).

%!  takings(+Month:atom, --Total) is det.
takings(Month, Total) :-
    bagof(Count*Price, Part^sale(Month, Part, Count, Price), Amounts),
    add_up(Amounts, 0, Total).

add_up([], Total, Total).
add_up([Amount|Amounts], Sum, Total) :-
    Next is Sum + Amount,
    add_up(Amounts, Next, Total).

%!  taxed(+Gross:number, --Net, --Tax) is det.
taxed(Gross, Net, Tax) :-
    Tax is Gross // 5,
    Net is Gross - Tax.

statement(Month, Line) :-
    takings(Month, Gross),
    taxed(Gross, Net, Tax),
    Line = line(Month, Net, Tax).

insert(Key, Value, nil, Tree) :- Tree = node(nil, Key, Value, nil).
insert(Key, Value, node(Left, K, V, Right), Tree) :-
    (   Key @< K
    ->  Tree = node(New, K, V, Right), insert(Key, Value, Left, New)
    ;   Tree = node(Left, K, V, New), insert(Key, Value, Right, New)
    ).

index(Lines, Tree) :- foldl([line(Month, Net, _), Old, New]>>insert(Month, Net, Old, New), Lines, nil, Tree).

flat(nil, Rest, Rest).
flat(node(Left, Key, Value, Right), Items, Rest) :-
    flat(Left, Items, [Key-Value|Middle]),
    flat(Right, Middle, Rest).

same_price(Parts, Price) :- maplist({Price}/[Part]>>once(sale(_, Part, _, Price)), Parts).

form(Form) :- functor(Form, form, 2).
fill_in(Key-Value, form(Key, Value)).

forms(Items, Forms) :-
    same_length(Items, Forms),
    maplist(form, Forms),
    maplist(fill_in, Items, Forms).

code(Part, Code) :-
    atom_length(Part, Length),
    atom_concat(Part, Length, Name),
    upcase_atom(Name, Code).

main :-
    months(Months),
    maplist(statement, Months, Lines),
    index(Lines, Tree),
    flat(Tree, Items, []),
    forms(Items, Forms),
    findall(Part, unsold(Part), Unsold),
    findall(A+B, bundle(A, B), Bundles),
    same_price([bolt, bolt], Price),
    code(gear, Code),
    print([Lines, Forms, Unsold, Bundles, Price, Code]), nl.
