package witness

import (
	"slices"
	"strings"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// maxSamples bounds the constants that calls are made up from, and maxSampled the clauses that they are modelled on.
const maxSamples, maxSampled = 10, 12

// promisedOnce has a bit for each output of the first mode in which a predicate promises at most one answer.
func promisedOnce(p *program.Predicate) (outputs uint64, promised bool) {
	if p.Grammar || p.Arity > 63 || p.Arity == 0 {
		return 0, false
	}
	for _, mode := range p.Modes {
		// Another line may allow more answers for the same call.
		if promised = p.Det || mode.Determinism == "det" || mode.Determinism == "semidet"; !promised {
			return 0, false
		}
	}
	if len(p.Modes) == 0 {
		return 1 << (p.Arity - 1), p.Det && p.Arity > 1
	}
	for i, argument := range p.Modes[0].Arguments {
		if strings.HasPrefix(argument.Indicator, "-") {
			outputs |= 1 << i
		}
	}
	return outputs, true
}

// overlap looks for a call with no unknown part that two clauses of a predicate are sure to answer. It makes up
// calls from the answers of each clause, with the constants that the clauses compare with for what is left open.
func (s *search) overlap(root *compile.Procedure, outputs uint64) (found []facts.Witness) {
	clauses := s.clausesOf(root)
	if !slices.ContainsFunc(clauses, func(first *compile.Clause) bool {
		return !first.Guards && slices.ContainsFunc(clauses[slices.Index(clauses, first)+1:], func(second *compile.Clause) bool { return mayShareCalls(first, second, outputs) })
	}) {
		return nil
	}
	s.store.reset()
	samples := s.samplesOf(clauses)
	// With no mode line, that the last argument is a result is only a guess, which tests on the others bear out.
	if len(samples) == 1 && s.linker.Source(root).Modes == nil {
		return nil
	}
	for _, clause := range clauses[:min(len(clauses), maxSampled)] {
		s.start(root, clause, outputs)
		s.probing, s.sampling = true, true
		s.follow(func() {
			for i := 0; i < 4*len(samples) && found == nil && s.work < maxWork/2; i++ {
				found = s.trySample(samples[i/4], []int{0, 0, 1, -1}[i%4], i%4 > 0)
			}
		})
		if found != nil {
			break
		}
	}
	return found
}

func mayShareCalls(first, second *compile.Clause, outputs uint64) bool {
	for i, argument := range first.Head {
		if outputs>>i&1 == 0 && clashes(argument.Exact, second.Head[i].Exact) {
			return false
		}
	}
	return true
}

func clashes(a, b *abstract.Tree) bool {
	return a != nil && b != nil && b.Kind != abstract.Variable && !(term{Tree: a}).isVague() && !(term{Tree: b}).isVague() && !sameFunctor(a, b)
}

// samplesOf lists the constants in the tests of some clauses, with the neighbours of the integers.
func (s *store) samplesOf(clauses []*compile.Clause) (samples []term) {
	add := func(t term) {
		if len(samples) < maxSamples && !slices.ContainsFunc(samples, func(old term) bool { return sameFunctor(old.Tree, t.Tree) }) {
			samples = append(samples, t)
		}
	}
	var visit func(g *compile.Goal)
	visit = func(g *compile.Goal) {
		if site := g.Site; site != nil && site.Builtin != nil && len(site.Terms()) == 2 && (site.Builtin.Compares() || isComparison(site.Callee.Name)) {
			for _, t := range site.Terms() {
				if t.Exact == nil || len(t.Exact.Args) > 0 {
					continue
				}
				if value, ok := s.evaluate(term{Tree: t}); ok {
					n := int(value.value)
					add(integer(n))
					add(integer(n + 1))
					add(integer(n - 1))
				} else if t.Exact.Kind == abstract.Atom {
					add(term{Tree: t.Exact})
				}
			}
		}
		for _, subgoal := range g.Subgoals {
			visit(subgoal)
		}
	}
	for _, clause := range clauses {
		visit(clause.Body)
	}
	add(integer(1))
	return samples
}

// trySample fills in the inputs of the root clause's answer, and calls the predicate with them.
// Each integer is a step away from the one before, and an open list ends at once unless it is to be longer.
func (s *search) trySample(sample term, step int, longer bool) (found []facts.Witness) {
	start, before, ends := s.mark(), s.gaps, s.ends
	defer func() { s.undo(start); s.gaps, s.ends = before, ends }()
	args, fits := s.root.terms(nil), true
	w := facts.Witness{Kind: facts.Overlap, Certain: true, Maker: -1, Callee: s.root.procedure.Predicate.Key}
	for i, argument := range args {
		if s.outputs>>i&1 != 0 {
			args[i] = s.newVariable()
		} else {
			if items, end := s.items(argument); items != nil && end.isVariable() {
				s.set(end.ref(), pick(longer, s.list([]term{sample}), emptyList))
			}
			s.eachRef(argument, func(c *ref) {
				value := pick(^c.barred&^sortsOfTypes["list"] == 0, emptyList, sample)
				fits = fits && s.admits(c, value)
				s.set(c, value)
				if n, ok := valueOf(sample); ok {
					sample = integer(n + step)
				}
			})
		}
		w.Values = append(w.Values, written(args[i], 3))
	}
	if !fits || slices.ContainsFunc(w.Values, func(text string) bool { return strings.Contains(text, "…") || text == syntax.Dict }) {
		return nil
	}
	s.doubts, s.forks, s.branches, s.gaps = 0, 0, 0, gaps{}
	cut, top := s.newBarrier(), len(s.frames)
	call := &rootCall{maxForks: 1, deadline: s.work + exactWork/4}
	s.enter(s.root.procedure, args, scope{frame: s.root, cut: &cut, call: call}, func() unwind {
		if s.doubts > 0 || s.forks > 0 || s.gaps != (gaps{}) || len(s.frames) == top {
			return cut.level
		}
		// The clauses of a recursive predicate may part ways at any depth; the first frame tells only the first.
		if head := s.frames[top].place(nil); len(w.Entered) == 0 || w.Entered[0].Clause != head.Clause {
			w.Entered = append(w.Entered, head)
		}
		return pick(len(w.Entered) == 2, cut.level, 0)
	})
	if len(w.Entered) < 2 || s.exhausted() {
		return nil
	}
	w.Places, w.Entered = w.Entered[:1], w.Entered[1:]
	return []facts.Witness{w}
}
