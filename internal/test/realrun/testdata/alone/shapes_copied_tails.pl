% A copy of a difference list has a tail of its own.
g([X|T],T) :- X = f(_).
h(A,B) :- g(A,C), (C = B ; C = [1|B] ; C = k(B)).
two(A,B,C) :- A = [1|B], C = [a|B].
main :-
    forall((h(L,T), T = []), s1(L)),
    two(A,B,C), B = [2], s2(A),
    s3(C),
    findall(P-Q,g(P,Q),[P1-Q1]), Q1 = [], s4(P1),
    g(R,S), copy_term(R,R2), S = [], s5(R2),
    catch((g(V,W), throw(V)), E, true), W = [], s6(E).
:- include('probes.inc').
