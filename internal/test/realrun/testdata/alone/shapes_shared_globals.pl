% Two reads of a global variable give the same variables.
main :-
    b_setval(j,f(X)), b_getval(j,f(Y)), Y = 1, s1(X),
    b_setval(k,[A]), b_getval(k,[B]), s2(A-B),
    nb_setval(m,g(_)), nb_getval(m,g(C)), nb_getval(m,g(D)), s3(C-D),
    C = 1, s4(D).
:- include('probes.inc').
