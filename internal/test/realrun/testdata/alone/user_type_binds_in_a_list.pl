% is_of_type/2 keeps what has_type/2 binds, also in the elements of a list.
:- multifile error:has_type/2.
error:has_type(point, point(_, _)).
main :- is_of_type(point, P), one(P), must_be(list(point), [Q]), two(Q).
one(_).
two(_).
