package outline

import (
	"path"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

const searchPathName = "file_search_path"

// SearchPath is one folder of an alias. A Folder with no alias of its own starts at the file's folder.
type SearchPath struct {
	Alias  string
	Folder Spec
}

// searchPaths finds the folders that a clause or directive defines or asserts. It follows the few goals
// that people use to build a path from the file's own folder.
func searchPaths(clause *syntax.Term) (found []SearchPath) {
	values := pathValues{}
	add := func(fact *syntax.Term) {
		if _, fact = terms.Unqualify("", fact); fact.Is(searchPathName, 2) && fact.Args[0].Kind == syntax.Atom {
			if folder := values.of(fact.Args[1]); folder.Path != "" {
				found = append(found, SearchPath{fact.Args[0].Name, folder})
			}
		}
	}
	head, body := clause, terms.Directive(clause)
	if clause.Is(":-", 2) {
		head, body = clause.Args[0], clause.Args[1]
	}
	if body != nil {
		terms.Goals(body, func(goal terms.Goal) {
			if goal.Is("assert", 1) || goal.Is("asserta", 1) || goal.Is("assertz", 1) {
				add(goal.Args[0])
			}
			values.run(goal.Term)
		})
	}
	add(head)
	return found
}

// pathValues holds the paths that a clause's variables are known to stand for.
type pathValues map[int32]Spec

func (v pathValues) of(t *syntax.Term) Spec {
	if t.Kind == syntax.Variable {
		return v[t.Var]
	}
	return SpecOf(t)
}

func (v pathValues) run(goal *syntax.Term) {
	args := goal.Args
	switch {
	case goal.Is("prolog_load_context", 2) && args[0].Is("directory", 0):
		v.bind(args[1], Spec{Path: "."}, "")
	case goal.Is("prolog_load_context", 2) && (args[0].Is("file", 0) || args[0].Is("source", 0)):
		v.bind(args[1], Spec{Path: "this"}, "")
	case goal.Is(searchPathName, 2) && args[0].Kind == syntax.Atom:
		v.bind(args[1], Spec{Alias: args[0].Name, Path: "."}, "")
	case goal.Is("file_directory_name", 2):
		v.bind(args[1], v.of(args[0]), "..")
	case goal.Is("absolute_file_name", 2), goal.Is("absolute_file_name", 3):
		v.bind(args[1], v.of(args[0]), "")
	case goal.Is("directory_file_path", 3), goal.Is("atom_concat", 3):
		if rest := v.of(args[1]).Path; rest != "" {
			v.bind(args[2], v.of(args[0]), rest)
		}
	case goal.Is("atomic_list_concat", 2):
		if parts, _ := terms.List(args[0]); len(parts) == 2 && v.of(parts[1]).Path != "" {
			v.bind(args[1], v.of(parts[0]), v.of(parts[1]).Path)
		}
	}
}

func (v pathValues) bind(variable *syntax.Term, start Spec, rest string) {
	if variable.Kind == syntax.Variable && start.Path != "" {
		v[variable.Var] = Spec{start.Alias, path.Join(start.Path, rest)}
	}
}
