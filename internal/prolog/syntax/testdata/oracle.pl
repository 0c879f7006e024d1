% Prints what SWI-Prolog reads, in the form that `dump` in oracle_test.go gives to our terms.
:- module(oracle, [files/0, texts/0]).
:- use_module(library(prolog_xref)).
:- use_module(library(modules)).
:- use_module(library(quasi_quotations)).

% Each line of the input is a path. For each, prints "file PATH" and then "LINE TERM" or "error" for each term.
files :- each_line(file).

% Each line of the input is a clause. For each, prints its term or "error".
texts :- each_line(text).

each_line(Goal) :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    prompt(_, ''),
    repeat,
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  !
    ;   once(call(Goal, Line)),
        fail
    ).

text(Line) :-
    (   catch(term_string(Term, Line, [variable_names(Names), module(oracle_texts)]), _, fail)
    ->  dump_line(Term, Names)
    ;   writeln(error)
    ).

:- op(200, xf, oracle_texts:xf), op(200, yf, oracle_texts:yf), op(200, fx, oracle_texts:fx).
:- op(200, yfx, oracle_texts:yfx), op(700, xf, oracle_texts:late).

file(Line) :-
    atom_string(Path, Line),
    format("file ~w~n", [Path]),
    setup_call_cleanup(
        open(Path, read, In, [encoding(utf8)]),
        in_temporary_module(Module, true, oracle:terms(In, Path, Module)),
        close(In)).

terms(In, Path, Module) :-
    (   peek_string(In, 2, "#!") -> skip(In, 0'\n) ; true ),
    repeat,
    catch(read_term(In, Term, [ module(Module), variable_names(Names), term_position(Position),
                                quasi_quotations(Quotations) ]),
          error(syntax_error(_), _),
          ( writeln(error), fail )),
    (   Term == end_of_file
    ->  !
    ;   maplist(quotation, Quotations),
        stream_position_data(line_count, Position, Line),
        format("~d ", [Line]),
        dump_line(Term, Names),
        subsumes_term((:- _), Term),
        Term = (:- Directive),
        catch(obey(Directive, In, Path, Module), _, true),
        fail
    ).

quotation(quasi_quotation(Qualified, _, _, quasi_quotation(Syntax))) :-
    strip_module(Qualified, _, Syntax).

obey(Directive, _, _, _) :- var(Directive), !.
obey((A, B), In, Path, Module) :- !, ignore(obey(A, In, Path, Module)), obey(B, In, Path, Module).
obey(module(_, Exports), _, _, Module) :- !, declare(Exports, Module).
obey(op(Priority, Type, Names), _, _, Module) :- !, declare([op(Priority, Type, Names)], Module).
obey(encoding(Encoding), In, _, _) :- !, set_stream(In, encoding(Encoding)).
obey(set_prolog_flag(Flag, Value), _, _, Module) :- !,
    memberchk(Flag, [double_quotes, back_quotes, var_prefix, character_escapes]),
    set_prolog_flag(Module:Flag, Value).
obey(Load, _, Path, Module) :-
    Load =.. [Name, Files|Imports],
    memberchk(Name, [use_module, ensure_loaded, reexport]),
    (   is_list(Files) -> member(File, Files) ; File = Files ),
    xref_public_list(File, Path, [exports(Exports), silent(true)]),
    (   Imports = [List], is_list(List)
    ->  findall(Export, (member(Export, Exports), \+ \+ memberchk(Export, List)), Imported)
    ;   Imported = Exports
    ),
    declare(Imported, Module).

declare(Exports, Module) :-
    forall(member(op(Priority, Type, Qualified), Exports),
           (   strip_module(Qualified, _, Names),
               op(Priority, Type, Module:Names)
           )).

dump_line(Term, Names) :-
    \+ \+ ( maplist(name_variable, Names), dump(Term) ),
    nl.

name_variable(Name=Variable) :- put_attr(Variable, oracle, Name).

dump(T) :- var(T), !, ( get_attr(T, oracle, Name) -> escaped(Name) ; write('_') ).
dump(T) :- T == [], !, write([]).
dump(T) :- atom(T), !, write(''''), escaped(T), write('''').
dump(T) :- string(T), !, write('"'), escaped(T), write('"').
dump(T) :- float(T), float_class(T, Class), Class \== nan, Class \== infinite, !, format("~17e", [T]).
dump(T) :- float(T), !, writeq(T).
dump(T) :- number(T), !, write(T).
dump(T) :- is_dict(T, Tag), !,
    dict_pairs(T, _, Pairs),
    findall(Text, (member(Key-Value, Pairs), with_output_to(string(Text), (dump(Key), write(:), dump(Value)))), Texts),
    msort(Texts, Sorted),
    atomic_list_concat(Sorted, ' ', Joined),
    dump(Tag), format("{~w}", [Joined]).
dump(T) :-
    compound_name_arguments(T, Name, Arguments),
    dump(Name), write('('),
    forall(member(Argument, Arguments), (dump(Argument), write(' '))),
    write(')').

escaped(Text) :-
    atom_codes(Text, Codes),
    (   member(Code, Codes), \+ plain(Code)
    ->  forall(member(C, Codes), ( plain(C) -> put_code(C) ; format("\\~d;", [C]) ))
    ;   write(Text)
    ).

plain(Code) :- Code >= 32, Code < 127.
