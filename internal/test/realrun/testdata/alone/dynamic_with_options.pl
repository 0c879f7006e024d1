% dynamic/2 takes a list, which may come through a variable.
colour(red).
open_up(Indicators) :- dynamic(Indicators, []).
main :- open_up([colour/1]), assertz(colour(_)), forall(colour(C), seen(C)).
seen(_).
