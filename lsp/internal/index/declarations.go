package index

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// directive notes the names in a goal of a directive that has a notation of its own, and reports whether it has.
func (w *walker) directive(g *goals.Goal, u use) bool {
	if w.sentence == nil || directiveOf(w.sentence) == nil || g.Predicate != nil && g.Library == "" || g.Extra > 0 {
		return false
	}
	switch name, args := g.Term.Name, g.Args; {
	case len(args) == 0:
		return name == "else" || name == "endif"
	case w.loading(g, u):
	case len(args) == 1 && (name == "if" || name == "elif"):
		w.run(args[0], "0", u)
	case name == "begin_tests" || name == "end_tests":
		if len(args) > 1 {
			w.options(args[1], u)
		}
	case name == "module" && len(args) > 1:
		if args[0].Kind == syntax.Atom {
			w.modules = append(w.modules, args[0].Span)
		}
		w.indicators(args[1], u)
	case name == "table":
		w.members(args[0], u, w.tabled)
	case slices.Contains([]string{"data", "predicate_options", "$hide"}, name):
		w.indicators(args[0], u)
	case slices.Contains([]string{"meta_predicate", "mode", "block", "entry", "pred"}, name):
		w.members(args[0], u, w.declaredHead)
	default:
		return false
	}
	return true
}

// loading notes the import list of a goal that loads files, and reports whether it is one.
func (w *walker) loading(g *goals.Goal, u use) bool {
	i := slices.IndexFunc(w.loads, func(load program.Load) bool {
		return load.Sentence == w.sentence && g.Term.Contains(int(load.Spec.Start))
	})
	if i < 0 || g.Parts != nil {
		return false
	}
	if last := g.Args[len(g.Args)-1]; g.Term.Name != "load_files" {
		if last.Start > w.loads[i].Spec.Start && g.Term.Name != syntax.ListCell {
			w.imports(w.loads[i], last, u)
		}
	} else if strings.Contains(w.file.Text[last.Start:last.End], "imports") {
		w.blind = append(w.blind, g.Term.Span)
	}
	return true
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
			w.run(mode.Args[0], spec, u)
		} else {
			w.members(mode.Args[0], u, w.declaredHead)
		}
	}
}

// imports notes the names in the import list of a file.
func (w *walker) imports(load program.Load, list *syntax.Term, u use) {
	except := list.Is("except", 1)
	if except {
		list = list.Args[0]
	}
	exporters := w.baseModules(load.Path)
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
		if len(exporters) == 1 {
			symbol = w.resolve(exporters[0], key)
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
