% A dict is a compound term with an order of its own.
p(_{a:X}, X).
main :-
    D = t{a:1,b:"x"}, s1(D),
    get_dict(a,D,V), s2(V),
    W = D.b, s3(W),
    E = D.put(c,[]), s4(E),
    p(t{a:f}, F), s5(F),
    (D = t{b:B,a:_} -> s6(B) ; true),
    (compound(D) -> s7(D) ; true),
    (callable(D) -> s8(D) ; s9(D)).
:- include('probes.inc').
