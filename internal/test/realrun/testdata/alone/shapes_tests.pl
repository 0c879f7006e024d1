% Each type test on each odd term.
t(X) :-
    (atom(X) -> s1(X) ; s2(X)),
    (atomic(X) -> s3(X) ; s4(X)),
    (callable(X) -> s5(X) ; s6(X)),
    (is_list(X) -> s7(X) ; s8(X)),
    (rational(X) -> s9(X) ; s10(X)),
    (string(X) -> s11(X) ; s12(X)),
    (blob(X,_) -> s13(X) ; s14(X)).
main :-
    t([]), t(1r3), t(1), t("a"), current_output(S), t(S), t('[]'), t(f()), L = [a|L], \+ \+ (is_list(L) -> s15(a) ; s16(a)),
    t(1.0), t([a|b]).
:- include('probes.inc').
