% A board game with a bug that `prolog-shlsp check` finds.
%
% new_board/2 means to make a square of empty cells, but every row is the same
% list, so one move fills a whole column. To mend it, make each row on its own:
%
%     length(Board, Size),
%     maplist(new_row(Size), Board).

main :-
    new_board(3, Board),
    place(x, 1, 2, Board),
    print(Board),
    nl.

new_board(Size, Board) :-
    new_row(Size, Row),
    length(Board, Size),
    maplist(=(Row), Board).

new_row(Size, Row) :-
    length(Row, Size).

place(Piece, Y, X, Board) :-
    nth1(Y, Board, Row),
    nth1(X, Row, Piece).
