% argv_options/3 looks for opt_type/3 in its caller's module.
:- use_module(library(main)).
opt_type(depth, depth, Type) :- seen(Type), Type = nonneg.
main :- argv_options(['--depth=1'], _, _).
seen(_).
