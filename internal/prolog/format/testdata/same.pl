% Each line of the input has the paths of a file and of its copies, between tabs.
% Prints "same N" for a file whose N terms and their comments are those of each copy, or else "differs PATH".
:- use_module('../../syntax/testdata/oracle').
:- use_module(library(modules)).

same_files :-
    oracle:each_line(user:same_file_as_copies).

same_file_as_copies(Line) :-
    atomic_list_concat([Path|Copies], '\t', Line),
    contents(Path, Path, Terms),
    (   member(Copy, Copies),
        contents(Path, Copy, Others),
        Terms \=@= Others
    ->  format("differs ~w~n", [Copy])
    ;   length(Terms, Count),
        format("same ~d~n", [Count])
    ).

contents(Path, File, Terms) :-
    setup_call_cleanup(
        open(File, read, In, [encoding(utf8)]),
        in_temporary_module(Module, true, findall(Term, user:next(In, Path, Module, Term), Terms)),
        close(In)).

% A term comes with the names of its variables, its line, and the lines and texts of its comments.
next(In, Path, Module, term(Term, Names, Line, Texts)) :-
    repeat,
    catch(read_term(In, Term, [ module(Module), variable_names(Names), comments(Comments),
                                term_position(Start), quasi_quotations(_)
                              ]),
          error(syntax_error(Message), _),
          ( Term = error(Message), Comments = [] )),
    ignore(( nonvar(Start), stream_position_data(line_count, Start, Line) )),
    findall(At-Text, ( member(Position-Text, Comments), stream_position_data(line_count, Position, At) ), Texts),
    (   Term == end_of_file
    ->  !
    ;   subsumes_term((:- _), Term)
    ->  Term = (:- Directive),
        ignore(catch(oracle:obey(Directive, In, Path, Module), _, true))
    ;   true
    ).
