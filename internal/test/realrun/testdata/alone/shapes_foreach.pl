% Goals that bind, copy and undo.
main :-
    foreach(member(X,[1,2]), p(X,Y)), s1(Y),
    s2(X),
    numbervars(f(A),0,_), s3(A),
    copy_term([P,P],[1,Q]), s4(Q),
    term_variables(g(_),Vs), s5(Vs),
    tab(0).
p(_,a).
:- include('probes.inc').
