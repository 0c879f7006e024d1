% Resolving an alias runs the rules of file_search_path/2.
file_search_path(data, Directory) :- home(Directory).
home('.').
main :- ignore(absolute_file_name(data(x), _, [file_errors(fail)])).
