% make_point/2 calls make_point/3 and set_point_field/3, and a field's type may be the program's own.
:- use_module(library(record)).
:- multifile error:has_type/2.
error:has_type(small, Z) :- seen(Z).
:- record point(x=0, y, z:small=1).
main :- make_point([x(_), z(2)], P), point_y(P, Y), seen(Y), set_x_of_point(f(_), P), seen(P).
seen(_).
