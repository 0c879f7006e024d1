% Each way to add a clause adds its shapes.
:- dynamic d/1, e/2.
d(1).
main :-
    assertz(d(a)), G = d("s"), assertz(G), T =.. [d,f(x)], asserta(T), assertz((d(X) :- X = 1.5)), forall(d(Y), s1(Y)),
    assertz(e(1,[])), retract(e(N,L)), assertz(e(f(N),[N|L])), e(A,B), s2(A),
    s3(B).
:- include('probes.inc').
