% library(dcg/basics). What these consume is ground.

blank(S0, S) :- '$ending'(S, S0).
blanks(S0, S) :- '$ending'(S, S0).
white(S0, S) :- '$ending'(S, S0).
whites(S0, S) :- '$ending'(S, S0).
nonblank(Code, S0, S) :- '$ground'(Code), '$ending'(S, S0).
nonblanks(Codes, S0, S) :- '$ground'(Codes), '$ending'(S, S0).
digit(Code, S0, S) :- '$ground'(Code), '$ending'(S, S0).
digits(Codes, S0, S) :- '$ground'(Codes), '$ending'(S, S0).
xdigit(Weight, S0, S) :- '$ground'(Weight), '$ending'(S, S0).
xdigits(Weights, S0, S) :- '$ground'(Weights), '$ending'(S, S0).
integer(Number, S0, S) :- '$ground'(Number), '$ending'(S, S0).
xinteger(Number, S0, S) :- '$ground'(Number), '$ending'(S, S0).
float(Number, S0, S) :- '$ground'(Number), '$ending'(S, S0).
number(Number, S0, S) :- '$ground'(Number), '$ending'(S, S0).
atom(_, S0, S) :- '$ending'(S, S0).
string(Codes, S0, S) :- append(Codes, S, S0).
string_without(Stops, Codes, S0, S) :- '$fresh'(Stops), append(Codes, S, S0).
remainder(Rest, Rest, []).
eos([], []).
eol(S0, S) :- '$same'(S, f(S0)).
blanks_to_nl(S0, S) :- '$same'(S, f(S0)).
