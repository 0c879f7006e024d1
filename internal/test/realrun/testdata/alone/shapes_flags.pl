% The flags decide what a quoted text is.
:- set_prolog_flag(double_quotes, codes).
a("ab").
:- set_prolog_flag(double_quotes, atom).
b("ab").
:- set_prolog_flag(double_quotes, chars).
c("ab").
:- set_prolog_flag(back_quotes, string).
d(`ab`).
main :- a(A), s1(A), b(B), s2(B), B == ab, s5(B), c([C|_]), s3(C), d(D), s4(D).
:- include('probes.inc').
:- set_prolog_flag(double_quotes, string).
:- set_prolog_flag(back_quotes, codes).
