% A head with => does not bind the call.
p(f(X), Y) => Y = X.
p(_, Y) => Y = other.
q(X), X > 0 => s3(X).
q(X) => s4(X).
main :- p(f(1),A), s1(A), p(_,B), s2(B), q(0), q(1).
:- include('probes.inc').
