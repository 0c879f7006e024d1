% A meta-argument arrives with its module.
:- module(m,[main/0]).
:- meta_predicate mp(0), mq(:), mr(2,?), ms(//).
mp(G) :- s1(G), (G = _:H -> s2(H) ; s3(G)).
mq(G) :- s4(G), atom(G), s5(G).
mq(G) :- compound(G), s6(G).
mr(G,X) :- s7(G-X).
ms(G) :- s8(G).
main :-
    mp(true), mq(a), mr(foo,1), ms([a]), mp(user:true), mq(a:b:c), mq(1), X = a, mq(X).
:- include('probes.inc').
