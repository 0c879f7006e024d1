% A project of three files with a bug that no single file shows.
%
% new_day/2 in days.pl gives both shifts the same variable, so staff_day/3 can
% never put two people on them and main/0 fails. `prolog-shlsp check` reports the
% call below, and leads to the goal that made the alias.

:- use_module(days).
:- use_module(staff).

main :-
    new_day(monday, Day),
    shifts(Day, Early, Late),
    staff_day(monday, Early, Late),
    print(Day),
    nl.
