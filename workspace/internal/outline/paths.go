package outline

import (
	"path"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

var searchPathNames = []string{"file_search_path", "library_directory"}

// SearchPath is one folder of an alias. A Folder with no alias of its own starts at the file's folder.
type SearchPath struct {
	Alias  string
	Folder Spec
}

// addSearchPath takes note of a fact that gives an alias a folder, and reports whether it was one.
func (o *Outline) addSearchPath(fact *syntax.Term) bool {
	var found SearchPath
	switch _, fact = terms.Unqualify("", fact); {
	case fact.Is("file_search_path", 2) && fact.Args[0].Kind == syntax.Atom:
		found = SearchPath{fact.Args[0].Name, SpecOf(fact.Args[1])}
	case fact.Is("library_directory", 1):
		found = SearchPath{"library", SpecOf(fact.Args[0])}
	}
	if found.Folder.Path == "" {
		return false
	}
	o.SearchPaths, o.Hash = append(o.SearchPaths, found), o.Hash.Text(found.Alias).Text(found.Folder.String())
	return true
}

// computed gives the answers of the built-ins with which people pick names and build paths, and reports whether goal
// is one. The file's own folder is "." here.
func computed(goal *syntax.Term) (answers []*syntax.Term, ok bool) {
	args := goal.Args
	with := func(position int, value *syntax.Term) []*syntax.Term {
		if value == nil {
			return nil
		}
		filled := slices.Clone(args)
		filled[position] = value
		return []*syntax.Term{terms.Make(goal, goal.Name, filled...)}
	}
	atom := func(name string) *syntax.Term { return terms.Make(goal, name) }
	switch {
	case goal.Is("=", 2), goal.Is("atom_string", 2):
		if args[1].Kind == syntax.Variable {
			return with(1, args[0]), true
		}
		return with(0, args[1]), true
	case goal.Is("member", 2):
		elements, _ := terms.List(args[1])
		for _, element := range elements[:min(len(elements), maxRows)] {
			answers = append(answers, terms.Make(goal, goal.Name, element, &syntax.Term{Kind: syntax.Variable}))
		}
		return answers, true
	case goal.Is("prolog_load_context", 2) && args[0].Is("directory", 0):
		return with(1, atom(".")), true
	case goal.Is("working_directory", 2):
		return with(0, atom("./")), true
	case goal.Is("prolog_load_context", 2) && (args[0].Is("file", 0) || args[0].Is("source", 0)), goal.Is("source_file", 2):
		return with(1, atom("./this")), true
	case goal.Is("source_location", 2):
		return with(0, atom("./this")), true
	case goal.Is("module_property", 2) && args[1].Is("file", 1):
		return with(1, terms.Make(goal, "file", atom("./this"))), true
	case goal.Is("file_search_path", 2) && args[0].Kind == syntax.Atom:
		return with(1, terms.Make(goal, args[0].Name, atom("."))), true
	case goal.Is("file_directory_name", 2) && SpecOf(args[0]).Path != "":
		spec := SpecOf(args[0])
		return with(1, specTerm(goal, Spec{spec.Alias, path.Join(spec.Path, "..")})), true
	case goal.Is("absolute_file_name", 2), goal.Is("absolute_file_name", 3) && !args[1].Is(syntax.ListCell, 2):
		return with(1, args[0]), true
	case goal.Is("absolute_file_name", 3):
		return with(2, args[0]), true
	case goal.Is("expand_file_name", 2):
		return with(1, terms.Make(goal, syntax.ListCell, args[0], atom(syntax.EmptyList))), true
	case goal.Is("directory_file_path", 3):
		return with(2, joined(goal, args[:2], "/")), true
	case goal.Is("file_name_extension", 3):
		return with(2, joined(goal, args[:2], ".")), true
	case goal.Is("atom_concat", 3), goal.Is("string_concat", 3):
		return with(2, joined(goal, args[:2], "")), true
	case (goal.Name == "atomic_list_concat" || goal.Name == "concat_atom") && (len(args) == 2 || len(args) == 3 && args[1].Kind != syntax.Variable):
		parts, _ := terms.List(args[0])
		separator := ""
		if len(args) == 3 {
			separator = args[1].Name
		}
		return with(len(args)-1, joined(goal, parts, separator)), true
	case goal.Is("format", 3) && (args[0].Is("atom", 1) || args[0].Is("string", 1)):
		if text := joined(goal, formatted(args[1], args[2]), ""); text != nil {
			return with(0, terms.Make(goal, args[0].Name, text)), true
		}
		return nil, true
	}
	return nil, false
}

// joined returns the path that parts spell, or nil. Only the first may have an alias.
func joined(at *syntax.Term, parts []*syntax.Term, separator string) *syntax.Term {
	const longest = 4096
	var whole Spec
	for i, part := range parts {
		spec := SpecOf(part)
		switch {
		case spec.Path == "" && (part.Kind == syntax.Variable || part.Kind == syntax.Compound), i > 0 && spec.Alias != "", len(whole.Path) > longest:
			return nil
		case i == 0:
			whole = spec
		default:
			whole.Path += separator + spec.Path
		}
	}
	if whole.Path == "" {
		return nil
	}
	return specTerm(at, whole)
}

func specTerm(at *syntax.Term, spec Spec) *syntax.Term {
	name := terms.Make(at, spec.Path)
	if spec.Alias == "" {
		return name
	}
	return terms.Make(at, spec.Alias, name)
}

// formatted lists the pieces that format/3 writes. It is nil unless each directive writes its argument as it is.
func formatted(template, arguments *syntax.Term) (pieces []*syntax.Term) {
	values, isList := terms.List(arguments)
	if !isList {
		values = []*syntax.Term{arguments}
	}
	texts := strings.Split(template.Name, "~")
	if template.Kind != syntax.Atom && template.Kind != syntax.Text || len(texts) != len(values)+1 {
		return nil
	}
	if texts[0] != "" {
		pieces = append(pieces, terms.Make(template, texts[0]))
	}
	for i, text := range texts[1:] {
		if text == "" || !strings.Contains("wasd", text[:1]) {
			return nil
		}
		pieces = append(pieces, values[i], terms.Make(template, text[1:]))
	}
	return pieces
}
