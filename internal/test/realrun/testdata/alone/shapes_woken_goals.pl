% Woken goals bind and fail.
:- module(m,[main/0]).
attr_unify_hook(_, _).
main :-
    put_attr(X,m,1), s1(X),
    (X = a, s2(X), fail ; true),
    freeze(Y, Z = 1), Y = 2, s3(Z),
    when(ground(A), B = f(A)), A = 1, s4(B),
    dif(C,a), (C = a -> s5(C) ; s6(C)).
:- include('probes.inc').
