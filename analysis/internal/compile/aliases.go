package compile

import (
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/syntax"
)

// alias returns the term that a variable certainly is at the current goal, or nil.
func (c *compiler) alias(variable *syntax.Term) *syntax.Term {
	alias := c.aliases.Of(variable)
	if alias == nil || c.isAssignedTo(variable) {
		return nil
	}
	return alias
}

func (c *compiler) isAssignedTo(variable *syntax.Term) (assigned bool) {
	c.walkSource(func(t *syntax.Term) bool {
		assigned = assigned || len(t.Args) == 3 && namedEffects()[t.Name].assigns && syntax.SameVariable(t.Args[1], variable)
		return !assigned
	})
	return assigned
}

// isMadeHere reports whether t is a term that this clause has built, which no caller can hold yet:
// a variable whose first occurrence unifies it with a compound term.
func (c *compiler) isMadeHere(t *syntax.Term) bool {
	if t.Kind != syntax.Variable {
		return true
	}
	alias := c.aliases.Of(t)
	if alias == nil || c.origin.kind == facts.Goal || len(c.source) != 2 {
		return false
	}
	seen, made := false, false
	c.walkSource(func(at *syntax.Term) bool {
		made = made || !seen && at.Is("=", 2) && at.Args[1] == alias && syntax.SameVariable(at.Args[0], t)
		seen = seen || syntax.SameVariable(at, t)
		return !seen
	})
	return made
}

func (c *compiler) walkSource(visit func(*syntax.Term) bool) {
	for _, part := range c.source {
		if part != nil {
			part.Walk(visit)
		}
	}
}
