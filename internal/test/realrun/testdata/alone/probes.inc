% Predicates that do nothing, for the observer to watch.
s1(_). s2(_). s3(_). s4(_). s5(_). s6(_). s7(_). s8(_). s9(_). s10(_).
s11(_). s12(_). s13(_). s14(_). s15(_). s16(_). s17(_). s18(_). s19(_). s20(_).
