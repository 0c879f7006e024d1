package index

import (
	"strings"

	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// walker goes through sentences and notes what they refer to.
type walker struct {
	*Index
	*scan
	sentence *syntax.Sentence
	// variableCount is the number of its variables, and counts how often each occurs, once that is needed.
	variableCount int
	counts        map[int32]int

	// owner is the predicate of the clause in hand, and parameters the arguments of its head.
	owner      *program.Predicate
	parameters []*syntax.Term
}

func (ix *Index) scanFile(file *program.File) *scan {
	found := &scan{file: file, loads: ix.program.Loads(file.Path)}
	for _, base := range ix.baseModules(file.Path) {
		u := use{module: base}
		for _, sentence := range file.Sentences {
			u.module = ix.moduleAfter(sentence, base, u.module)
			w := walker{Index: ix, scan: found, sentence: sentence, variableCount: len(sentence.Variables)}
			if goal := directiveOf(sentence); goal != nil {
				w.run(goal, "0", u)
			} else {
				w.clause(sentence.Term, u, defined)
			}
		}
		for _, entry := range ix.program.Module(base).Entries {
			if c := entry.Clause; c.Path == file.Path && c.Source != nil && sentenceAt(file, int(c.Source.Start)+1) == nil {
				w := walker{Index: ix, scan: found, variableCount: len(c.Variables)}
				w.run(c.Source.Term, "0", use{module: entry.Module})
			}
		}
	}
	return found
}

// unitPrefix starts the name of the module of a test unit.
const unitPrefix = "plunit_"

func (ix *Index) isUnit(id program.ModuleID) bool {
	module := ix.program.Module(id)
	return module != nil && strings.HasPrefix(module.Name, unitPrefix)
}

// baseModules lists the modules that a file is loaded into, without its own test units.
func (ix *Index) baseModules(path string) (bases []program.ModuleID) {
	modules := ix.program.ModulesOf(path)
	for _, module := range modules {
		if !ix.isUnit(module.ID) || len(modules) == 1 {
			bases = append(bases, module.ID)
		}
	}
	return bases
}

// moduleAfter follows the directives that begin and end a test unit.
func (ix *Index) moduleAfter(sentence *syntax.Sentence, base, current program.ModuleID) program.ModuleID {
	switch goal := directiveOf(sentence); {
	case goal == nil || len(goal.Args) == 0:
	case goal.Name == "begin_tests":
		if unit := ix.program.Qualified(base, unitPrefix+goal.Args[0].Name); unit != "" {
			return unit
		}
	case goal.Name == "end_tests":
		return base
	}
	return current
}

func directiveOf(sentence *syntax.Sentence) *syntax.Term {
	if t := sentence.Term; t.Is(":-", 1) || t.Is("?-", 1) {
		return t.Args[0]
	}
	return nil
}

// refer notes that t's name stands for symbol, if the name is written.
func (w *walker) refer(t *syntax.Term, symbol Symbol, as role, u use) {
	if !t.Has(syntax.Bracketed|syntax.MadeUp) && int(t.End) <= len(w.file.Text) {
		w.references = append(w.references, reference{
			Span: syntax.FunctorSpan(w.file.Text, t), Symbol: symbol, role: as, from: u.module, term: t, sentence: w.sentence, doubtful: u.doubtful,
		})
	}
}

// unqualify takes the modules off the front of t. It returns nil if one is only known at run time.
func (w *walker) unqualify(t *syntax.Term, u use) (*syntax.Term, use) {
	for t.Is(":", 2) {
		name := t.Args[0]
		if name.Kind != syntax.Atom {
			w.blind = append(w.blind, t.Span)
			return nil, u
		}
		w.modules = append(w.modules, name.Span)
		u.module, t = w.names.Qualified(u.module, name.Name), t.Args[1]
	}
	return t, u
}

// rule is a clause taken apart.
type rule struct {
	head, guard, body *syntax.Term
	grammar           bool
}

func ruleOf(t *syntax.Term) rule {
	r := rule{head: t, grammar: grammar.IsRule(t)}
	if r.grammar || t.Is(":-", 2) || t.Is("=>", 2) {
		r.head, r.body = t.Args[0], t.Args[1]
		if r.head.Is(",", 2) {
			// After `-->` it is a list to push back, which refers to nothing.
			r.head, r.guard = r.head.Args[0], r.head.Args[1]
		}
	}
	return r
}

func (w *walker) clause(t *syntax.Term, u use, as role) {
	if t, u = w.unqualify(t, u); t == nil {
		return
	}
	r := ruleOf(t)
	specifier, extra := "0", 0
	if r.grammar {
		specifier, extra = "//", 2
	}
	w.head(r.head, u, extra, as)
	if r.guard != nil {
		w.run(r.guard, "0", u)
	}
	if r.body != nil {
		w.run(r.body, specifier, u)
	}
}

func (w *walker) head(t *syntax.Term, u use, extra int, as role) {
	switch t, u = w.unqualify(t, u); {
	case t == nil:
	case t.Kind == syntax.Variable && as == stored:
		w.blind = append(w.blind, t.Span)
	case t.Callable():
		symbol := w.own(u.module, program.Key{Name: t.Name, Arity: len(t.Args) + extra})
		w.refer(t, symbol, as, u)
		if as == defined {
			w.owner, w.parameters = w.predicate(symbol), t.Args
			if t.Is("test", 2) {
				w.options(t.Args[1], use{u.module, !w.isUnit(u.module)})
			}
		}
	}
}

// own is resolve for a name that is being defined or declared, which a built-in cannot take away.
func (ix *Index) own(module program.ModuleID, key program.Key) Symbol {
	if symbol := (Symbol{Module: module, Key: key}); ix.predicate(symbol) != nil {
		return symbol
	}
	return ix.resolve(module, key)
}
