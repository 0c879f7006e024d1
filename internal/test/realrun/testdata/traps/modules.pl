% Names that mean different things in different modules.
:- module(modules, []).

:- use_module(parts/helper, [run/1, plain/1, local/1, renamed/2 as alias, store/1, transparent/1]).
:- dynamic noted/1.

target(_).
append(_, _, _).
succ(_, _).
:- multifile helper:hook/1.
helper:hook(X) :- seen_hook(X).

trap_meta_argument :- run(target(X)), seen_meta(X).

trap_plain_argument :- plain(target(X)), seen_plain(X).

trap_transparent :- transparent(X), seen_transparent(X).

trap_qualified :- helper:target(X), modules:target(Y), seen_qualified(X, Y).

trap_variable_module :- member(M, [helper, modules]), M:target(X), var(X), seen_variable_module(X).

trap_renamed :- alias(A, B), seen_renamed(A, B).

trap_own_library_name :- append([], [], L), seen_own_append(L).

trap_own_builtin_name :- succ(1, N), seen_own_succ(N).

trap_library_keeps_its_own :- lists:append([A], [], L), seen_library_append(A, L).

trap_asserted_elsewhere :- store(noted(_)), noted(X), seen_noted(X).

trap_multifile :- seen_hook(a), local(_).

trap_context :- @(helper:run(target(X)), modules), seen_context(X).

trap_portray :- print(shown(_)).
:- multifile user:portray/1.
user:portray(shown(X)) :- seen_portray(X).

trap_message :- print_message(informational, trap_message(A, B)), seen_message(A, B).
:- multifile prolog:message//1.
prolog:message(trap_message(X, X)) --> [].

seen_hook(_). seen_meta(_). seen_plain(_). seen_transparent(_). seen_qualified(_, _).
seen_variable_module(_). seen_renamed(_, _). seen_own_append(_). seen_own_succ(_).
seen_library_append(_, _). seen_noted(_). seen_context(_). seen_portray(_). seen_message(_, _).
