package index

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// walker goes through sentences and notes what they refer to.
type walker struct {
	*Index
	*scan
	sentence *syntax.Sentence
	// depth is how many calls deep it may look to learn that an argument is a closure.
	depth int
	// probing is set when only variableUses is wanted.
	probing bool

	// owner is the predicate of the clause in hand, and parameters the arguments of its head.
	owner        *program.Predicate
	parameters   []*syntax.Term
	variableUses []variableUse
}

// variableUse is a variable in the place of a goal, a clause or the like.
type variableUse struct {
	term *syntax.Term
	use
}

func (ix *Index) scanFile(file *program.File) *scan {
	w := &walker{Index: ix, scan: &scan{file: file}, depth: inferenceDepth}
	for _, base := range ix.baseModules(file.Path) {
		module := base
		for _, sentence := range file.Sentences {
			module = ix.moduleAfter(sentence, base, module)
			w.walkSentence(sentence, module)
			w.noteBlindCalls()
		}
		if declared := ix.program.Module(base); declared != nil {
			w.walkEntryComments(declared)
		}
	}
	return w.scan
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

func (w *walker) walkSentence(sentence *syntax.Sentence, module program.ModuleID) {
	w.sentence, w.owner, w.parameters, w.variableUses = sentence, nil, nil, w.variableUses[:0]
	if goal := directiveOf(sentence); goal != nil {
		w.directive(goal, use{spec: "0", module: module})
	} else {
		w.clause(sentence.Term, use{module: module}, defined)
	}
}

func (w *walker) walkEntryComments(module *program.Module) {
	for _, entry := range module.Entries {
		if c := entry.Clause; c.Path == w.file.Path && c.Source != nil && sentenceAt(w.file, int(c.Source.Start)+1) == nil {
			w.sentence = nil
			w.walk(c.Source.Term, use{spec: "0", module: entry.Module})
		}
	}
}

// noteBlindCalls notes the variables that the sentence runs, except those whose goals its callers show.
func (w *walker) noteBlindCalls() {
	for _, run := range w.variableUses {
		i := slices.IndexFunc(w.parameters, func(p *syntax.Term) bool { return p.Kind == syntax.Variable && p.Var == run.term.Var })
		if i >= 0 && w.owner != nil {
			if uses := w.usesOf(w.owner, run.module, inferenceDepth); i < len(uses) && uses[i].spec == run.spec && !uses[i].doubtful {
				continue
			}
		}
		w.blind = append(w.blind, run.term.Span)
	}
}

// refer notes that t's name stands for symbol, if the name is written.
func (w *walker) refer(t *syntax.Term, symbol Symbol, as role, u use) {
	if !w.probing && !t.Has(syntax.Bracketed) && int(t.End) <= len(w.file.Text) {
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
		if u.module = w.program.Qualified(u.module, name.Name); u.module == "" {
			// A module that we cannot see still keeps its names apart from ours.
			u.module = program.ModuleID("?" + name.Name)
		}
		t = t.Args[1]
	}
	return t, u
}

// rule is a clause taken apart.
type rule struct {
	head, guard, body *syntax.Term
	grammar           bool
}

func ruleOf(t *syntax.Term) rule {
	r := rule{head: t, grammar: t.Is("-->", 2) || t.Is("==>", 2)}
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
	body, extra := use{spec: "0", module: u.module, doubtful: u.doubtful}, 0
	if r.grammar {
		body.spec, extra = "//", 2
	}
	w.head(r.head, u, extra, as)
	if r.guard != nil {
		w.walk(r.guard, use{spec: "0", module: u.module, doubtful: u.doubtful})
	}
	if r.body != nil {
		w.walk(r.body, body)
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
				w.walk(t.Args[1], use{spec: optionsSpec, module: u.module, doubtful: !w.isUnit(u.module)})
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
