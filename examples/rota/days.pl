:- module(days, [new_day/2, shifts/3]).

%!  new_day(++Name, --Day) is det.
%
%   Day has two shifts that nobody works yet.

new_day(Name, day(Name, shift(Nobody), shift(Nobody))).

%!  shifts(+Day, -Early, -Late) is det.

shifts(day(_, Early, Late), Early, Late).
