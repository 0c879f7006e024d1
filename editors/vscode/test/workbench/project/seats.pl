:- module(seats, [empty_table/2, seat_guests/2]).

%!  empty_table(-Left, -Right) is det.
%   Two seats that nobody has taken yet.
empty_table(seat(_), seat(_)).

%!  seat_guests(?Left, ?Right) is semidet.
seat_guests(seat(host), seat(guest)).
