% Each kind of grammar body may come through a variable.
id(X,X).
n(1) --> [a].
n(f(_)) --> [].
w(B) --> B.
main :-
    forall((member(B,[[x],[_],n(_),(n(_),[1]),{true},!,[],call(n,_),\+ [z],(n(1)->[];[q]),user:[k],user:n(_)]), phrase(w(B),L)), s1(B-L)),
    id("ab",S), phrase(w(S),M), s2(M),
    id([a|T],P), T = [], phrase(P,N,R), s3(N-R).
:- include('probes.inc').
