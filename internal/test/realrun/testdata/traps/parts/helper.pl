% The other side of modules.pl.
:- module(helper, [run/1, plain/1, local/1, renamed/2, store/1, transparent/1]).
:- meta_predicate run(0), store(:).
:- module_transparent transparent/1.
:- multifile hook/1.

target(a).
run(G) :- call(G).
plain(G) :- call(G).
transparent(X) :- G = target(X), call(G).
renamed(X, X).
store(Fact) :- assertz(Fact).
local(X) :- hook(X).
