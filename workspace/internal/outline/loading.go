package outline

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// Loading is the loading of one file.
type Loading struct {
	Spec   Spec
	Filter *Filter
	// Into is the module that loads, if the goal names one.
	Into string
	// Emulation is set for expects_dialect/1, which also brings that dialect's libraries.
	Include, Reexport, Autoload, Emulation bool
	// OrLibrary is set if Spec names a library where it names no file.
	OrLibrary bool
	// Branch is set if it happens only on some condition.
	Branch bool
	// Tolerant is set if it is no error that the file is missing.
	Tolerant bool
	// IfFound is set if it is only a guess that Spec names a file.
	IfFound bool
	// Through names the predicate that is given Spec, if the file is only loaded where that is a wrapper.
	Through string
	// list is what Filter was made from.
	list *syntax.Term
}

var (
	// sourceLoaders names the built-ins that load the source files in their first argument.
	sourceLoaders = builtins.NamesWith(builtins.Files)
	// loadingNames adds the directives that are no predicates of SWI-Prolog.
	loadingNames = append([]string{"compile", "include"}, sourceLoaders...)
)

// Spec names a file, as `Path` or `Alias(Path)`. It is zero if the name is only known at run time.
type Spec struct{ Alias, Path string }

func (s Spec) String() string {
	if s.Alias == "" {
		return s.Path
	}
	return s.Alias + "(" + s.Path + ")"
}

// Filter is an import list. A nil Filter takes everything.
type Filter struct {
	// Names maps each name that the importer sees to the exporter's name.
	Names map[program.Key]program.Key
	// Except is set if all is taken but Hidden.
	Except    bool
	Hidden    []program.Key
	Operators []*syntax.Term
}

// Source returns the exporter's name for key, and whether the list names it. It is not ok if the list omits it.
func (f *Filter) Source(key program.Key) (source program.Key, named, ok bool) {
	if f == nil {
		return key, false, true
	}
	if source, named := f.Names[key]; named {
		return source, true, true
	}
	return key, false, f.Except && !slices.Contains(f.Hidden, key)
}

// TakesAll reports whether the importer also gets exports that the list does not name.
func (f *Filter) TakesAll() bool { return f == nil || f.Except }

// Select returns the operators that the importer gets from those exported.
func (f *Filter) Select(exported []Operator) []Operator {
	if f == nil {
		return exported
	}
	selected := slices.DeleteFunc(slices.Clone(exported), func(operator Operator) bool {
		return f.Except == slices.ContainsFunc(f.Operators, operator.matches)
	})
	if !f.Except {
		for _, pattern := range f.Operators {
			selected = append(selected, operators("", pattern)...)
		}
	}
	return selected
}

func (o Operator) matches(pattern *syntax.Term) bool {
	kind, name := pattern.Args[1], pattern.Args[2]
	return (kind.Kind == syntax.Variable || kind.Name == o.Type) && (name.Kind == syntax.Variable || name.Name == o.Name)
}

// Loadings lists what a goal loads: nothing, unless it is use_module/1 or one of its kin.
func Loadings(goal terms.Goal) (loadings []Loading) {
	how, files := Loading{Branch: goal.Branch, Tolerant: goal.Caught}, goal.Term
	switch arity := len(goal.Args); {
	case goal.Kind != syntax.Compound || arity == 0:
		return nil
	case goal.Is(syntax.ListCell, 2):
	case arity <= 2 && (goal.Name == "use_module" || goal.Name == "autoload" || goal.Name == "reexport"):
		how.Autoload, how.Reexport, files = goal.Name == "autoload", goal.Name == "reexport", goal.Args[0]
		if arity == 2 {
			how.take(goal.Args[1])
		}
	case goal.Is("use_module", 3):
		files = goal.Args[1]
		how.take(goal.Args[2])
	case arity <= 2 && goal.Name == "load_files":
		files = goal.Args[0]
		if arity == 2 {
			how.takeOptions(goal.Args[1])
		}
	case arity == 1 && slices.Contains(loadingNames, goal.Name):
		how.Include, files = goal.Name == "include", goal.Args[0]
	default:
		return nil
	}
	into, files := terms.Unqualify(goal.Module, files)
	for file := range terms.Members(files) {
		how.Into, file = terms.Unqualify(into, file)
		how.Spec = SpecOf(file)
		loadings = append(loadings, how)
	}
	return loadings
}

func (l *Loading) take(list *syntax.Term) { l.Filter, l.list = filter(list), list }

func (l *Loading) takeOptions(options *syntax.Term) {
	for option := range terms.Members(options) {
		if option.Is("imports", 1) {
			l.take(option.Args[0])
		} else if option.Is("if", 1) {
			l.Tolerant = l.Tolerant || option.Args[0].Is("exists", 0)
		} else if option.Is("reexport", 1) {
			l.Reexport = option.Args[0].Is("true", 0)
		}
	}
}

// SpecOf reads a file's name.
func SpecOf(t *syntax.Term) (spec Spec) {
	if t.Kind == syntax.Compound && len(t.Args) == 1 {
		if t.Name != "-" {
			spec.Alias = t.Name
		}
		t = t.Args[0]
	}
	if spec.Path = segments(t); spec.Path == "" {
		return Spec{}
	}
	return spec
}

// WrittenIn finds the first term of a directive that spells s, and is not taken or the name of a module. It takes it.
func (s Spec) WrittenIn(directive *syntax.Term, taken map[*syntax.Term]bool) (found *syntax.Term) {
	directive.Walk(func(t *syntax.Term) bool {
		switch {
		case found != nil || taken[t]:
			return false
		case t.Is(":", 2) || t.Is("use_module", 3):
			taken[t.Args[0]] = true
		case t.Is("library", 1) && s.Alias != "library":
			return false
		case SpecOf(t) == s:
			found, taken[t] = t, true
		}
		return true
	})
	return found
}

func segments(t *syntax.Term) string {
	switch {
	case t.Kind == syntax.Atom, t.Kind == syntax.Text, t.Kind == syntax.Integer:
		return t.Name
	case t.Is("/", 2):
		if folder, name := segments(t.Args[0]), segments(t.Args[1]); folder != "" && name != "" {
			return folder + "/" + name
		}
	}
	return ""
}

func filter(list *syntax.Term) *Filter {
	if list.Is("all", 0) || list.Kind == syntax.Variable {
		return nil
	}
	f := &Filter{Names: map[program.Key]program.Key{}, Except: list.Is("except", 1)}
	if f.Except {
		list = list.Args[0]
	}
	for member := range terms.Members(list) {
		newName := ""
		if member.Is("as", 2) {
			member, newName = member.Args[0], member.Args[1].Name
		}
		_, key, ok := terms.Indicator("", member)
		switch {
		case member.Is("op", 3):
			f.Operators = append(f.Operators, member)
		case ok && newName != "":
			f.Names[program.Key{Name: newName, Arity: key.Arity}] = key
		case ok && !f.Except:
			f.Names[key] = key
		}
		if ok && f.Except {
			f.Hidden = append(f.Hidden, key)
		}
	}
	return f
}
