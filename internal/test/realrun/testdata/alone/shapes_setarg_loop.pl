% A lasting assignment shows in the next round of a loop.
main :-
    C = c(0), forall(member(X,[a,b]), (s1(C), nb_setarg(1,C,X))),
    s2(C),
    D = d([]), (between(1,2,I), arg(1,D,L), s3(L), nb_setarg(1,D,[I|L]), fail ; s4(D)).
:- include('probes.inc').
