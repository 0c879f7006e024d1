% Each predicate that takes a list for a dict leaves the tag unbound.
main :- put_dict([b=2], [a=1], A), one(A), dict_pairs([a=1], Tag, _), two(Tag), del_dict(a, [a=1, b=2], _, B), three(B).
one(_).
two(_).
three(_).
