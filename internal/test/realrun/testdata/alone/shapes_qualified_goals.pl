% Goals with modules and added arguments that come through a variable.
:- module(m,[main/0]).
p(1).
p(a,b).
p(c,d,e).
user:p(u).
id(X,X).
run(G) :- G.
r2(G,X,Y) :- call(G,X,Y).
main :-
    id(user:p(X),G), G, s1(X),
    id(M:p(Y),H), id(user,M), H, s2(Y),
    id(user:m:p(Z),I), I, s3(Z),
    id(p,J), call(J,A,B), s4(A-B),
    id(p(c),K), call(K,C,D), s5(C-D),
    id(=,L), call(L,E,1.5), s6(E),
    id((!,fail;true),N), (N -> true ; s7(a)),
    id(append([1]),O), call(O,[a],P), s8(P),
    id([Q,R]>>(R=f(Q)),S), call(S,1,T), s9(T),
    id(call(p),U), call(U,V,W), s10(V-W),
    id(;,Or), forall(call(Or,AA=1,AA=b), s11(AA)),
    id(findall(FX),FG), call(FG,p(FX),FL), s12(FL).
:- include('probes.inc').
