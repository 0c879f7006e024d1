package compile

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// An assignment costs every holder of the term all its facts. Most go to a term that one clause makes and
// hands down, so an answer tells which arguments it assigns to, and the effect ends where the term was made.

// Holder tells who else may hold a term that a goal assigns to or passes on.
type Holder struct {
	// Variable is the term, or -1 if it is no variable.
	Variable int16
	// Targets has the bit of the head's argument that it is, or Anywhere, or nothing if the goal builds it.
	Targets Targets
}

// Targets is a set of argument positions, such as those whose terms are assigned to.
type Targets uint16

// Anywhere stands for the terms that are no argument, and for the later arguments.
const Anywhere Targets = 1 << lastTarget

const lastTarget = 15

// TargetOf returns the bit of an argument.
func TargetOf(position int) Targets { return 1 << min(position, lastTarget) }

func (l *layout) holderOf(t *term) Holder {
	switch {
	case t.Kind == abstract.Compound && t.Name != closureFunctor || t.Kind == abstract.Constant:
		return Holder{Variable: -1}
	case t.Kind != abstract.Variable:
		return Holder{-1, Anywhere}
	}
	position := slices.IndexFunc(l.head, func(arg *term) bool { return arg.Kind == abstract.Variable && arg.Var == t.Var })
	if position < 0 {
		position = lastTarget
	}
	return Holder{int16(t.Var), TargetOf(position)}
}

// noteMade finds the new variables that a goal of the source gives terms which no caller can hold.
func (s *Site) noteMade(call *CallSite) {
	add := func(to *Variables, t *term) {
		if t.Kind == abstract.Variable && t.Var < 64 && s.Unborn.Has(t.Var) && occurrences(t.Var, s.args) == 1 {
			*to |= 1 << t.Var
		}
	}
	for i, arg := range s.args {
		if call != nil && s.Kind == facts.Call && call.builds&(1<<i) != 0 {
			add(&s.Made, arg)
		}
	}
	if position := s.Builtin.Position(builtins.Built); position >= 0 && s.Kind == facts.Builtin {
		add(&s.Made, s.args[position])
	} else if s.Kind == facts.Unify {
		for i, arg := range s.args {
			if s.args[1-i].Kind == abstract.Compound {
				add(&s.Made, arg)
			}
		}
	} else if (s.Kind == facts.Call || s.Kind == facts.Builtin) && s.Variables.Within(s.Unborn) {
		for _, arg := range s.args {
			add(&s.MadeIfGround, arg)
		}
	}
}

func occurrences(v int, terms []*term) (count int) {
	for _, t := range terms {
		t.EachVariable(func(w int) {
			if w == v {
				count++
			}
		})
	}
	return count
}

// builtArguments has a bit for each argument for which every clause's head has a compound term.
func builtArguments(p *program.Predicate) (positions uint64) {
	if p.Dynamic || p.Multifile || p.Generated || p.Rewritten {
		return 0
	}
	for i := range min(p.Arity, lastTarget) {
		if !slices.ContainsFunc(p.Clauses, func(c *program.Clause) bool { return c.Head.Args[i].Kind != syntax.Compound }) {
			positions |= 1 << i
		}
	}
	return positions
}

// Variables is a set among the first 64 variables of a clause.
type Variables uint64

// Has reports whether v is in the set.
func (s Variables) Has(v int) bool { return v >= 0 && s&(1<<v) != 0 }
