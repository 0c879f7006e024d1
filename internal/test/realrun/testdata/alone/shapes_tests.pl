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
s1(_).
s10(_).
s11(_).
s12(_).
s13(_).
s14(_).
s15(_).
s16(_).
s2(_).
s3(_).
s4(_).
s5(_).
s6(_).
s7(_).
s8(_).
s9(_).
