% Grammar bodies of each kind.
g --> "ab", h(X), {s1(X)}.
h(X), [z] --> [X].
k --> [] | `a`.
main :-
    phrase(g, `abc`, R), s2(R),
    phrase(k, L), s3(L),
    phrase("x", M), s4(M),
    B = ([a],[1]), phrase(B, N), s5(N).
:- include('probes.inc').
