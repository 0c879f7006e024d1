% Control constructs and closures that are kept as data.
a(1).
b(x).
w(f(_)).
goal(X, user:a(X)).
goal(X, (b(X) ; w(X))).
goal(X, findall(Y,a(Y),X)).
goal(X, \+ \+ X = 1).
goal(X, call(b,X)).
goal(X, atom_length(abc,X)).
goal(X, maplist(a,[X])).
goal(X, _^b(X)).
main :-
    forall((goal(X,G), catch(G,_,fail)), s1(X)),
    forall(member(C,[[Z]>>w(Z), user:b, =(1.5)]), (call(C,R), s2(R))).
:- include('probes.inc').
