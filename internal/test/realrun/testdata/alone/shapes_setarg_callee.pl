% An assignment changes each term that holds its target.
inc(C) :- arg(1,C,N), M = f(N), setarg(1,C,M).
main :-
    C = c(0), W = w(C), s1(W),
    inc(C), s2(W),
    s3(C),
    L = [1,2], nb_setarg(2,L,x), s4(L).
:- include('probes.inc').
