package index

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// use is what is done with a term.
type use struct {
	// spec is "" for data, a meta_predicate specifier, or one of those below.
	spec   string
	module program.ModuleID
	// doubtful is set if the term may also serve as data.
	doubtful bool
}

const (
	clauseSpec    = "clause"
	headSpec      = "head"
	indicatorSpec = "indicator"
	goalsSpec     = "goals"
	optionsSpec   = "options"
	// anySpec is for a term that may name predicates in a way that we do not follow.
	anySpec = ":"
	// ownSpec is for an argument that a recursive call passes on in the same place.
	ownSpec = "own"
)

func (u use) as(spec string) use {
	u.spec = spec
	return u
}

// namingArguments gives the arguments of built-ins that name predicates but are not plain closures.
var namingArguments = map[string][]string{
	"assert": {clauseSpec}, "asserta": {clauseSpec}, "assertz": {clauseSpec}, "retract": {clauseSpec},
	"retractall": {headSpec}, "predicate_property": {headSpec}, "nth_clause": {headSpec}, "abolish_table_subgoals": {headSpec},
	"clause": {headSpec, "0"}, "rule": {headSpec, clauseSpec},
	"current_predicate": {indicatorSpec}, "abolish": {indicatorSpec}, "listing": {indicatorSpec}, "spy": {indicatorSpec},
	"nospy": {indicatorSpec}, "compile_predicates": {indicatorSpec}, "untable": {indicatorSpec},
	"compile_aux_clauses": {anySpec}, "apply": {anySpec}, "on_signal": {"", "", "1"},
	"concurrent": {"", goalsSpec}, "first_solution": {"", goalsSpec}, "thread_create": {"0", "", optionsSpec},
}

func usesOfBuiltin(builtin *builtins.Builtin, from program.ModuleID) []use {
	specs := namingArguments[builtin.Name]
	switch {
	case builtin.Name == "current_predicate" && len(builtin.Arguments) == 2:
		specs = []string{"", anySpec}
	case declaresIndicators(builtin.Name):
		specs = []string{indicatorSpec}
	case builtin.Name == ">>":
		specs = []string{"", anySpec}
	case specs == nil && slices.ContainsFunc(builtin.Arguments, func(a builtins.Argument) bool { return a.Meta != "" }):
		for _, argument := range builtin.Arguments {
			specs = append(specs, argument.Meta)
		}
	}
	return usesOfSpecs(specs[:min(len(specs), len(builtin.Arguments))], from)
}

func usesOfSpecs(specs []string, from program.ModuleID) (uses []use) {
	for _, spec := range specs {
		if slices.Contains([]string{"?", "+", "-", "*", "++", "--", "@"}, spec) {
			spec = ""
		}
		uses = append(uses, use{spec: spec, module: from})
	}
	return uses
}

// inferenceDepth is how many undeclared meta-predicates a closure is followed through. Going by depth
// rather than to a fixpoint keeps the answer the same in whatever order files are asked about.
const inferenceDepth = 3

type inference struct {
	predicate *program.Predicate
	depth     int
}

// usesOf tells how a predicate of the workspace uses its arguments: as declared, or as its clauses show.
func (ix *Index) usesOf(p *program.Predicate, from program.ModuleID, depth int) []use {
	if p.Meta != nil || depth == 0 {
		return usesOfSpecs(p.Meta, from)
	}
	known, found := ix.inferred.Load(inference{p, depth})
	if !found {
		known, _ = ix.inferred.LoadOrStore(inference{p, depth}, ix.infer(p, depth))
	}
	uses := known.([]use)
	if p.Transparent {
		uses = slices.Clone(uses)
		for i := range uses {
			uses[i].module = from
		}
	}
	return uses
}

// infer finds the arguments that some clause of p runs. It returns nil if there is none.
func (ix *Index) infer(p *program.Predicate, depth int) []use {
	uses, isData := make([]use, p.Arity), make([]bool, p.Arity)
	w := &walker{Index: ix, scan: &scan{}, depth: depth - 1, probing: true}
	for _, clause := range p.Clauses {
		if clause.Source == nil {
			continue
		}
		w.walkSentence(clause.Source, p.Module)
		occurrences := countVariables(clause.Source, w.parameters)
		for i, parameter := range w.parameters[:min(len(w.parameters), p.Arity)] {
			if parameter.Kind != syntax.Variable {
				isData[i] = true
				continue
			}
			others := occurrences[parameter.Var] - 1
			for _, run := range w.variableUses {
				switch {
				case run.term.Var != parameter.Var:
					continue
				case run.spec == ownSpec:
				case uses[i].spec == "":
					uses[i] = run.use
				case uses[i] != run.use:
					isData[i] = true
				}
				others--
			}
			isData[i] = isData[i] || others > 0
		}
	}
	if !slices.ContainsFunc(uses, func(u use) bool { return u.spec != "" }) {
		return nil
	}
	for i := range uses {
		uses[i].doubtful = uses[i].doubtful || isData[i] || p.Dynamic || p.Multifile
	}
	return uses
}

// countVariables counts the occurrences of each variable, if one of parameters is a variable.
func countVariables(sentence *syntax.Sentence, parameters []*syntax.Term) []int {
	if !slices.ContainsFunc(parameters, func(t *syntax.Term) bool { return t.Kind == syntax.Variable }) {
		return nil
	}
	counts := make([]int, len(sentence.Variables))
	sentence.Term.Walk(func(t *syntax.Term) bool {
		if t.Kind == syntax.Variable {
			counts[t.Var]++
		}
		return true
	})
	return counts
}

func (w *walker) recursiveUses(call *syntax.Term) []use {
	uses := make([]use, min(len(call.Args), len(w.parameters)))
	for i := range uses {
		if a, p := call.Args[i], w.parameters[i]; a.Kind == syntax.Variable && p.Kind == syntax.Variable && a.Var == p.Var {
			uses[i].spec = ownSpec
		}
	}
	return uses
}
