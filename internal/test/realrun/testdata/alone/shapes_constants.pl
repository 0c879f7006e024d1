% Constants that can be written in several ways.
main :-
    X = "abc", s1(X),
    Y = `abc`, s2(Y),
    Z = 0'a, s3(Z),
    W = '[]', s4(W),
    s5([]),
    s6({}),
    s7('{}'(a)),
    s8(0x10),
    s9(1.0e10),
    s10(1_000),
    s11(- 1),
    s12(-(1)),
    s13(123456789012345678901234567890),
    s14('\e[|]'),
    s15('[|]'),
    s16(2r4),
    s17(4r2),
    s18(-0),
    s19('A b'),
    s20(007).
:- include('probes.inc').
