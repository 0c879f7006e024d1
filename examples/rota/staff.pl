:- module(staff, [staff_day/3]).

%!  staff_day(++Name, ?Early, ?Late) is nondet.
%
%   Puts two different people on the shifts of a day.

staff_day(Name, shift(First), shift(Second)) :-
    available(Name, First),
    available(Name, Second),
    First \== Second.

available(monday, baker).
available(monday, cook).
available(tuesday, cook).
available(tuesday, waiter).
