% Fractions, and relations on numbers.
main :-
    B is 1 rdiv 3, s2(B),
    C is B*3, s3(C),
    D is B+1, s4(D),
    E is copysign(1,-1), s5(E),
    succ(F,4), s6(F),
    plus(1,G,3), s7(G),
    H is 1<<70, s8(H),
    I is min(2,1.0), s9(I).
:- include('probes.inc').
