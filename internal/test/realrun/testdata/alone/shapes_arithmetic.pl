% Arithmetic that gives no integer.
main :-
    A is 2**(-1), s1(A),
    B is 7/2, s2(B),
    C is max(1,1.5), s3(C),
    D is 2^3, s4(D),
    E is truncate(2.5), s5(E),
    F is abs(-1.5), s6(F),
    G is pi, s7(G),
    H is "a"+0, s8(H),
    I is [1]+0, s9(I),
    X = 1.5, J is -X, s10(J),
    K is sign(-2.0), s11(K),
    Y = 1+0.5, L is Y*2, s12(L),
    M is random_float, s13(M).
:- include('probes.inc').
