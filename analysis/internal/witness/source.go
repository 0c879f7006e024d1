package witness

import (
	"slices"
	"strings"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// source is the goal or head that is the reason why a variable is as it is.
type source struct {
	why   facts.Reason
	frame *frame
	at    *compile.Site
	// made is the type that a built-in gave it, after that many forks.
	made  *builtins.Type
	forks int32
}

// sourceAt blames the nearest goal of the workspace.
func sourceAt(why facts.Reason, c scope) source {
	f, at := c.frame, c.at
	for !f.isWritten() && f.caller != nil {
		f, at = f.caller, f.call
	}
	return source{why: why, frame: f, at: at}
}

// noteBuilt tells a witness which clause has the text of a term, or has the built-in that made it.
func noteBuilt(w *facts.Witness, t term) {
	if t = resolve(t); t.isVariable() || t.isVague() || t.frame == nil || t.frame.procedure == nil {
		return
	}
	from := sourceAt(facts.Built, scope{frame: t.frame})
	if from.frame.isWritten() {
		w.Reason, w.Source, w.Functor = facts.Built, from.frame.place(from.at), program.Key{Name: t.Name, Arity: len(t.Args)}
	}
}

// lastCell is the cell of a list that has no cell for its tail.
func (s *store) lastCell(list term) term {
	for list = resolve(list); list.is(syntax.ListCell, 2) && resolve(list.arg(1)).is(syntax.ListCell, 2) && s.spend(); {
		list = resolve(list.arg(1))
	}
	return list
}

// noteLeft blames a clause that has just succeeded for the arguments that it has left unbound.
func (s *search) noteLeft(args []term, f *frame) {
	for _, argument := range args {
		if t := resolve(argument); isUnbound(t) && t.ref().why == facts.NoReason && f.isWritten() && !f.own {
			s.change(t.ref()).source = source{why: facts.Left, frame: f}
		}
	}
}

// boundSince adds to refs the variables that were unbound at start, and have been given a value.
func (s *search) boundSince(start mark, refs []*ref) []*ref {
	for _, old := range s.trail[start.trail:] {
		if c := old.ref; int(c.age) < start.refs && old.was.is == unbound && old.was.value.Tree == nil && len(refs) < maxArity &&
			(!isUnbound(c.variable()) || c.why == facts.Undone) && !slices.Contains(refs, c) {
			refs = append(refs, c)
		}
	}
	return refs
}

// noteConstraint follows a goal of library(clpfd). After a search, or an equation with one unknown, propagation may
// have given a value to any variable.
func (s *search) noteConstraint(b *builtins.Builtin, args []term, c scope) {
	var open []*ref
	for _, argument := range args {
		s.eachRef(argument, func(v *ref) {
			if v.is != computed && !slices.Contains(open, v) {
				open = append(open, v)
			}
		})
	}
	switch {
	case b.Name == "in", b.Name == "ins", b.Name == "#=" && len(open) > 1, slices.Contains([]string{"#<", "#>", "#=<", "#>=", `#\=`}, b.Name):
		for _, v := range open {
			if v.is == unbound {
				s.change(v).source, s.unlabelled = sourceAt(facts.Constrained, c), true
			}
		}
	case b.Name == "#=", strings.HasPrefix(b.Name, "label"), b.Name == "indomain":
		s.unlabelled = false
	}
}

func (s *store) isUnlabelled(c *ref) bool {
	return s.unlabelled && c.why == facts.Constrained && c.is < bound
}

// describe writes a term for a message, or names its type if its value is not known.
func (s *store) describe(t term) string {
	if t = resolve(t); t.isVariable() && t.ref().is >= bound {
		for _, name := range []string{"integer", "float", "number", "string", "atom", "list", "compound"} {
			if sortsOf(t)&^sortsOfTypes[name] == 0 {
				return pick(name[0] == 'a' || name[0] == 'i', "an ", "a ") + pick(name == "compound", "compound term", name)
			}
		}
	}
	return written(t, 3)
}

func written(t term, depth int) string {
	const longest = 5
	var parts []string
	switch t = resolve(t); {
	case t.isVariable():
		return "_"
	case t.isVague(), depth == 0 && len(t.Args) > 0, t.Name == syntax.Dict:
		return "…"
	case t.Kind == abstract.String:
		return `"` + t.Name + `"`
	case t.Kind == abstract.Atom && t.Name != syntax.EmptyList:
		return syntax.QuoteAtom(t.Name)
	case len(t.Args) == 0:
		return t.Name
	case t.is(syntax.ListCell, 2):
		for ; t.is(syntax.ListCell, 2) && len(parts) < longest; t = resolve(t.arg(1)) {
			parts = append(parts, written(t.arg(0), depth-1))
		}
		return "[" + strings.Join(parts, ", ") + pick(t.is(syntax.EmptyList, 0), "", "|"+written(t, 0)) + "]"
	}
	for i := range min(len(t.Args), 2*longest) {
		parts = append(parts, written(t.arg(i), depth-1))
	}
	if len(parts) == 2 && len(t.Name) == 1 && strings.Contains("+-*/=:", t.Name) {
		return parts[0] + t.Name + pick(len(resolve(t.arg(1)).Args) == 2 && !resolve(t.arg(1)).is(syntax.ListCell, 2), "("+parts[1]+")", parts[1])
	}
	return syntax.QuoteAtom(t.Name) + "(" + strings.Join(parts, ", ") + ")"
}
