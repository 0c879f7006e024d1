package index

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

func declaresIndicators(name string) bool {
	switch name {
	case "dynamic", "discontiguous", "multifile", "public", "module_transparent", "thread_local", "volatile", "table",
		"det", "export", "import", "require", "noprofile", "non_terminal", "data", "predicate_options", "$hide":
		return true
	}
	return false
}

func declaresHeads(name string) bool {
	return slices.Contains([]string{"meta_predicate", "mode", "block", "entry", "pred"}, name)
}

func loadsFiles(name string) bool {
	return slices.Contains([]string{"use_module", "reexport", "autoload", "ensure_loaded", "consult", "include", "load_files"}, name)
}

func (w *walker) directive(goal *syntax.Term, u use) {
	for ; goal.Is(",", 2); goal = goal.Args[1] {
		w.directive(goal.Args[0], u)
	}
	switch name, args := goal.Name, goal.Args; {
	case goal.Is(syntax.ListCell, 2), goal.Is("else", 0), goal.Is("endif", 0):
	case len(args) == 0 || w.predicate(w.resolve(u.module, program.Key{Name: name, Arity: len(args)})) != nil:
		w.walk(goal, u)
	case name == "if" || name == "elif":
		w.walk(args[0], u)
	case name == "begin_tests" || name == "end_tests":
		if len(args) > 1 {
			w.walk(args[1], u.as(optionsSpec))
		}
	case name == "module" && len(args) > 1:
		if args[0].Kind == syntax.Atom {
			w.modules = append(w.modules, args[0].Span)
		}
		w.indicators(args[1], u)
	case loadsFiles(name):
		if len(args) > 1 && name != "load_files" {
			w.imports(args[0], args[1], u)
		} else if len(args) > 1 && strings.Contains(w.file.Text[args[1].Start:args[1].End], "imports") {
			w.blind = append(w.blind, goal.Span)
		}
	case name == "table":
		w.members(args[0], u, w.tabled)
	case declaresIndicators(name):
		w.indicators(args[0], u)
	case declaresHeads(name):
		w.members(args[0], u, w.declaredHead)
	default:
		w.walk(goal, u)
	}
}

// members visits each member of a list or comma list, without its module and its `as` options.
func (w *walker) members(t *syntax.Term, u use, visit func(*syntax.Term, use)) {
	for {
		// Ciao's assertions write a call's properties after a colon.
		if t.Is(":", 2) && t.Args[0].Kind == syntax.Compound {
			t = t.Args[0]
		}
		switch t, u = w.unqualify(t, u); {
		case t == nil || t.Is(syntax.EmptyList, 0):
			return
		case t.Is(syntax.ListCell, 2) || t.Is(",", 2):
			w.members(t.Args[0], u, visit)
			t = t.Args[1]
		case t.Is("as", 2):
			t = t.Args[0]
		default:
			visit(t, u)
			return
		}
	}
}

// indicatorKey takes Name/Arity or Name//Arity apart. The name may still have a module.
func indicatorKey(t *syntax.Term) (name *syntax.Term, arity int, ok bool) {
	if !t.Is("/", 2) && !t.Is("//", 2) || t.Args[1].Kind != syntax.Integer {
		return nil, 0, false
	}
	arity, err := strconv.Atoi(t.Args[1].Name)
	if t.Name == "//" {
		arity += 2
	}
	return t.Args[0], arity, err == nil
}

func (w *walker) indicators(t *syntax.Term, u use) { w.members(t, u, w.declaredIndicator) }

func (w *walker) declaredIndicator(t *syntax.Term, u use) {
	name, arity, ok := indicatorKey(t)
	if ok {
		name, u = w.unqualify(name, u)
	}
	switch {
	case name != nil && name.Kind == syntax.Atom:
		w.refer(name, w.own(u.module, program.Key{Name: name.Name, Arity: arity}), declared, u)
	case !t.Is("op", 3):
		w.blind = append(w.blind, t.Span)
	}
}

func (w *walker) declaredHead(t *syntax.Term, u use) {
	switch {
	case t.Is("//", 1):
		w.head(t.Args[0], u, 2, declared)
	case t.Is("=>", 2) || t.Is("#", 2):
		w.members(t.Args[0], u, w.declaredHead)
	case t.Is("/", 2):
		w.declaredIndicator(t, u)
	default:
		w.head(t, u, 0, declared)
	}
}

func (w *walker) tabled(t *syntax.Term, u use) {
	if _, _, ok := indicatorKey(t); ok {
		w.declaredIndicator(t, u)
		return
	}
	w.declaredHead(t, u)
	for _, mode := range t.Args {
		spec := map[string]string{"lattice": "3", "po": "2"}[mode.Name]
		if spec == "" || len(mode.Args) != 1 {
			continue
		}
		if mode.Args[0].Kind == syntax.Atom {
			w.walk(mode.Args[0], u.as(spec))
		} else {
			w.members(mode.Args[0], u, w.declaredHead)
		}
	}
}

// imports notes the names in the import list of a file.
func (w *walker) imports(spec, list *syntax.Term, u use) {
	except := list.Is("except", 1)
	if except {
		list = list.Args[0]
	}
	exporter := w.exporter(spec)
	for ; list.Is(syntax.ListCell, 2); list = list.Args[1] {
		member, alias := list.Args[0], (*syntax.Term)(nil)
		if member.Is("as", 2) {
			member, alias = member.Args[0], member.Args[1]
		}
		name, arity, ok := indicatorKey(member)
		if !ok || name.Kind != syntax.Atom {
			continue
		}
		key := program.Key{Name: name.Name, Arity: arity}
		here := key
		if alias != nil {
			here.Name = alias.Name
		}
		// The name may mean something else here: it may be left out, or defined again.
		symbol := w.resolve(u.module, here)
		// Through an alias, the exporter is only a file with the right name.
		if exporter != "" && !isAliased(spec) {
			symbol = w.resolve(exporter, key)
		} else if except || symbol.Module == u.module {
			w.blind = append(w.blind, member.Span)
			continue
		}
		w.refer(name, symbol, declared, u)
		if alias != nil {
			w.refer(alias, symbol, declared, u)
		}
	}
}

// exporter returns the module of the workspace file that spec loads, or "".
func (w *walker) exporter(spec *syntax.Term) program.ModuleID {
	if modules := w.baseModules(w.loadedFile(w.file.Path, spec)); len(modules) == 1 {
		return modules[0]
	}
	return ""
}

// isAliased reports whether spec is of the form library(lists).
func isAliased(spec *syntax.Term) bool { return spec.Kind == syntax.Compound && len(spec.Args) == 1 }

// slashed writes a file's name, which may be a term such as dcg/basics.
func slashed(spec *syntax.Term) (name string) {
	for ; spec.Is("/", 2); spec = spec.Args[0] {
		name = "/" + spec.Args[1].Name + name
	}
	return spec.Name + name
}

// libraryFile returns the installed library that spec names, or nil.
func (ix *Index) libraryFile(spec *syntax.Term) *program.File {
	if !spec.Is("library", 1) {
		return nil
	}
	return ix.program.LibraryFile(slashed(spec.Args[0]))
}

// loadedFile returns the file of the workspace that a load directive in from names, or "" if that is unsure.
func (ix *Index) loadedFile(from string, spec *syntax.Term) (path string) {
	aliased := isAliased(spec)
	if aliased {
		spec = spec.Args[0]
	}
	name := filepath.FromSlash(slashed(spec))
	if aliased {
		name = string(filepath.Separator) + name
	} else if !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(from), name)
	}
	for _, file := range ix.program.Files() {
		stem := strings.TrimSuffix(file.Path, filepath.Ext(file.Path))
		if file.Path != from && (stem == name || file.Path == name || aliased && strings.HasSuffix(stem, name)) {
			if path != "" {
				return ""
			}
			path = file.Path
		}
	}
	return path
}
