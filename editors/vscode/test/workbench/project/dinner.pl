:- use_module(library(lists)).
:- use_module(seats).

main :-
    empty_table(Left, Right),
    seat_guests(Left, Right),
    two_rows([Left], [Right], Plan),
    print(Plan).

two_rows(Front, Back, Plan) :-
    reverse(Back, Facing),
    append(Front, Facing, Plan).
