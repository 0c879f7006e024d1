package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// showWitness offers a witness to the checks.
func (w *callWalker) showWitness(result *facts.Result, witness facts.Witness) {
	path, sourced := shownPath{Witness: witness, trees: w.witnessTrees}, true
	locate := func(at facts.Place) (s stage) {
		clause := result.ClauseAt(at)
		if sourced = sourced && clause != nil && clause.Find(at.Goal) != nil; sourced {
			if path.trees[clause] == nil {
				path.trees[clause] = goals.Tree(w.names, clause, at.Predicate.Module)
			}
			s.site = w.headOf(clause).at(clause.Find(at.Goal)).within(path.trees[clause])
			s.a, s.b, s.inside = s.chooseLeads(at.Leads, witness.Kind == facts.Repeat)
		}
		return s
	}
	for _, at := range witness.Places {
		path.stages = append(path.stages, locate(at))
	}
	for _, at := range witness.Entered {
		path.entered = append(path.entered, locate(at))
	}
	if !sourced {
		return
	}
	if witness.Entered != nil {
		path.callee = w.read.predicate(result.Program, witness.Entered[0].Predicate)
	}
	if witness.Reason != facts.NoReason {
		if path.source = locate(witness.Source); !sourced {
			path.Reason, path.source = facts.NoReason, path.origin()
		}
		if path.Reason == facts.Built && path.source.clause.Head != nil && path.source.term == path.source.clause.Head {
			path.source.term = writtenIn(path.source.clause, witness.Functor)
		}
	}
	if slices.Contains([]facts.WitnessKind{facts.Failure, facts.Mistype, facts.Unset, facts.Misprint}, witness.Kind) && !w.noteClauses(&path) {
		return
	}
	w.eachCheck(registry, func(c *check) {
		if word := c.shown[witness.Kind]; word != nil {
			if f, ok := word(path); ok {
				if !witness.IfUnbound {
					w.report(f)
				}
				w.watchIn(path.origin().site, path.fromEntry)
			}
		}
	})
}

// writtenIn finds the term with a functor that a clause builds: one in its body, or else the last in its head.
func writtenIn(clause *program.Clause, functor program.Key) (found *syntax.Term) {
	found = clause.Head
	for _, part := range []*syntax.Term{clause.Head, clause.Body} {
		if part == nil {
			continue
		}
		part.Walk(func(t *syntax.Term) bool {
			matches := t != part && t.Kind != syntax.Variable && t.Name == functor.Name && len(t.Args) == functor.Arity
			found = pick(matches, t, found)
			return !matches
		})
	}
	return found
}

// noteClauses lists the clauses on a path, and those that the goals before its start call. It reports whether they are
// all there: a clause that was lost to a syntax error may be the one that fits.
func (w *callWalker) noteClauses(path *shownPath) (whole bool) {
	const most = 64
	origin := path.origin()
	called, roots := []*program.Predicate{}, surround(origin.goal, nil).before
	note := func(clause *program.Clause) {
		path.clauses = append(path.clauses, place{clause.Path, clause.Source.Span})
	}
	note(origin.clause)
	if origin.goal != nil {
		roots = append(roots, origin.goal)
	}
	for ; len(roots) > 0; roots = roots[1:] {
		for g := range roots[0].All() {
			p := g.Predicate
			if p == nil || g.Library != "" || len(path.clauses) > most || len(p.Clauses) == 0 || slices.Contains(called, p) {
				continue
			}
			if file := w.headOf(p.Clauses[0]).file; file == nil || slices.ContainsFunc(file.Errors, func(e syntax.Error) bool {
				return strings.Contains(file.Text[e.Lost.Start:e.Lost.End], p.Name)
			}) {
				return false
			}
			called = append(called, p)
			for _, clause := range p.Clauses[:min(len(p.Clauses), most/4)] {
				if note(clause); clause.Body != nil {
					roots = append(roots, goals.Tree(w.names, clause, p.Module))
				}
			}
		}
	}
	return true
}

// explainValue relates a finding to each call on the path, and to the built-in that made the value.
func (p shownPath) explainValue(f *finding) {
	for _, s := range p.stages[:min(len(p.stages), maxCallers)] {
		f.relateOnce(s.site, pick(s.term == p.stages[0].term, "the value is used here", "reached through this call"))
	}
	f.relateOnce(p.origin().site, "reached through this call")
	if p.Reason == facts.Made || p.Reason == facts.Built && !slices.ContainsFunc(p.stages, func(s stage) bool { return holds(s.term, p.source.term) && s.file == p.source.file }) {
		f.relateOnce(p.source.site, "the value comes from here")
	}
	f.rank, f.through = 1, p.clauses
}

// chooseLeads picks two variables to name, which are equal if there is one, and -1 if there is none.
func (s site) chooseLeads(leads []facts.Lead, inOrder bool) (a, b int, inside bool) {
	if named := slices.DeleteFunc(slices.Clone(leads), func(l facts.Lead) bool { return s.name(l.Variable) == "" }); !inOrder && len(named) > 0 {
		leads = append(named, leads[slices.IndexFunc(leads, func(l facts.Lead) bool { return len(named) == len(leads) || !slices.Contains(named, l) })])
	}
	if len(leads) == 0 {
		return -1, -1, false
	}
	return leads[0].Variable, leads[min(1, len(leads)-1)].Variable, leads[0].Inside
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
	f, _ := q.current.shown[p.Kind](p)
	for _, at := range p.clauses {
		q.read.file(q.result.Program, at.path)
	}
	for _, s := range slices.Concat(p.stages, p.entered, []stage{p.source}) {
		if s.clause != nil {
			q.read.file(q.result.Program, s.clause.Path)
		}
	}
	if key := (shownAs{identity{q.current.code, place{f.Path, f.Span}}, f.Severity}); !q.shown[key] {
		q.shown[key] = true
		q.relateEntry(&f, visit)
		q.report(f)
	}
}

// shownPath is a witness with its places in the files.
type shownPath struct {
	facts.Witness
	stages, entered []stage
	source          stage
	// callee is the predicate of the entered clauses.
	callee *program.Predicate
	trees  map[*program.Clause]*goals.Goal
	// clauses holds those that have a part in the values on the path.
	clauses []place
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
	made.term = made.clause.Find(p.Maker)
	return made, made.term != nil && !(made.term.Has(syntax.MadeUp) && made.text() == "!")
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
