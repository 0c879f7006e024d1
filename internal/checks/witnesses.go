package checks

import (
	"slices"
	"sync"

	"prolog-shlsp/internal/checks/witness"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var searches = sync.Pool{New: func() any { return new(witness.Search) }}

// documentedOutputs has a bit for each argument that every mode line of a predicate calls an output.
func documentedOutputs(predicate *program.Predicate) (outputs uint64) {
	for i := range min(predicate.Arity, 64) {
		if len(predicate.Modes) > 0 && !slices.ContainsFunc(predicate.Modes, func(m program.Mode) bool {
			return i >= len(m.Arguments) || m.Arguments[i].Indicator != "-" && !m.Arguments[i].Unbound
		}) {
			outputs |= 1 << i
		}
	}
	return outputs
}

// searchClause looks for witnesses in the current clause, and reports whether there are any.
func (w *callWalker) searchClause(module program.ModuleID, outputs uint64) bool {
	found := w.search.Clause(w.names, module, w.clause.clause, outputs)
	for _, each := range found {
		path := shownPath{Witness: each}
		for _, step := range each.Steps {
			at := w.headOf(step.Clause).at(step.Goal).within(goals.Tree(w.names, step.Clause, step.Module))
			path.stages = append(path.stages, stage{at, hop{a: step.A, b: step.B}})
		}
		if each.Entered != nil {
			path.inside = w.headOf(each.Entered)
		}
		w.current = registry[slices.IndexFunc(registry, func(c *check) bool { return c.shown != nil && c.witness == each.Kind })]
		if f, ok := w.current.shown(path); ok {
			if !each.IfUnbound {
				w.report(f)
			}
			w.watch(path.origin().term, path.fromEntry)
		}
	}
	return len(found) > 0
}

type shownAs struct {
	identity
	severity diagnostic.Severity
}

// fromEntry gives the finding again, with the calls that lead from an entry to a visit of its clause.
func (p shownPath) fromEntry(q *inquiry, visit int32, run *facts.Run, goal int32) {
	if s, ok := q.siteOf(visit, run, goal); !ok || s.clause != p.origin().clause {
		return
	}
	if p.IfUnbound {
		if at, reached := q.pointAt(visit, run, goal); !reached || p.origin().a < 0 || !at.state().Unbound(p.origin().a) {
			return
		}
	}
	if position := p.filledArgument(); p.Asked && position >= 0 && q.variant(visit).Kind == facts.Source {
		p.Certain = p.Certain || q.variant(visit).Call().Unbound(position)
	}
	f, _ := q.current.shown(p)
	for _, s := range p.stages {
		q.read.file(q.result.Program, s.clause.Path)
	}
	if key := (shownAs{identity{q.current.code, place{f.Path, f.Span}}, f.Severity}); !q.shown[key] {
		q.shown[key] = true
		q.relateEntry(&f, visit)
		q.report(f)
	}
}

// shownPath is a witness with its places in the files.
type shownPath struct {
	witness.Witness
	stages []stage
	inside site
}

func (p shownPath) severity() diagnostic.Severity {
	if p.Certain {
		return diagnostic.Warning
	}
	return diagnostic.Information
}

func (p shownPath) origin() stage { return p.stages[len(p.stages)-1] }

// maker is the goal that made the variables share, if there is one that the user wrote.
func (p shownPath) maker() (stage, bool) {
	made := p.origin()
	made.term = p.Maker
	return made, p.Maker != nil && !(p.Maker.Has(syntax.MadeUp) && made.text() == "!")
}

// because names the goal that is the cause of an alias, as the end of a sentence.
func (p shownPath) because() string {
	if made, ok := p.maker(); ok {
		return " because of " + made.excerpt()
	}
	if len(p.stages) > 1 {
		return " because of " + p.origin().excerpt()
	}
	return ""
}

// explain relates a finding to each call on the path, and to the goal that is the cause.
func (p shownPath) explain(f *finding, passing, making func(stage) string) {
	f.rank = 1 // the facts hold for all paths
	for _, s := range p.stages {
		f.cause = s.place()
		if len(f.Related) < 2*maxCallers || s.term == p.origin().term {
			f.relateOnce(s.site, passing(s))
		}
	}
	if made, ok := p.maker(); ok && making != nil {
		f.cause = made.place()
		f.relateOnce(made.site, making(made))
	}
}
