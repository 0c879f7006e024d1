% Numbers and strings that look alike.
p(1.0, a).
p(1, b).
p("1", c).
p(1.0Inf, d).
main :-
    p(1.0,A), s1(A),
    p(1,B), s2(B),
    p("1",C), s3(C),
    X is inf, p(X,D), s4(D),
    (1.0 == 1 -> true ; s5(a)),
    (1 =:= 1.0 -> s6(a) ; true),
    (1.5 \== 2.5 -> s7(a) ; true),
    Y = "a", Z = "b", (Y \== Z -> s8(a) ; true),
    (Y = Z -> true ; s9(a)).
:- include('probes.inc').
