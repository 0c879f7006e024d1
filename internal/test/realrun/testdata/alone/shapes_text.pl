% Text predicates that take a number or the empty list.
main :-
    atom_length(123,A), s1(A),
    atom_to_term('1',T,_), s2(T),
    atom_number('0x1A',N), s3(N),
    sub_atom(123,0,1,_,S), s4(S),
    atomic_list_concat([1,2],C), s5(C),
    atomic_list_concat(L,'-','1-a'), s6(L),
    name(X,"12"), s7(X),
    atom_chars(Y,['1']), s8(Y),
    atom_codes(Z,"[]"), s9(Z),
    term_to_atom([],TA), s12(TA),
    atom_string([],AS), s13(AS),
    char_code(Ch,0), s14(Ch),
    file_base_name("a/b",FB), s15(FB),
    string_to_atom("1",SA), s16(SA),
    format(atom(FA),"~w",[[]]), s17(FA),
    sub_atom('a[]',1,2,_,SB), s19(SB).
s1(_).
s10(_).
s11(_).
s12(_).
s13(_).
s14(_).
s15(_).
s16(_).
s17(_).
s18(_).
s19(_).
s2(_).
s3(_).
s4(_).
s5(_).
s6(_).
s7(_).
s8(_).
s9(_).
