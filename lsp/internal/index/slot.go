package index

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// slot is what the text before a cursor leads a reader to expect there.
type slot struct {
	kind slotKind
	// grammar is set for a goal in a grammar body. extra is how many arguments will be added to a goal.
	grammar bool
	extra   int
	// callees are what a goal's name may mean. route leads from the goal to the data, its argument first.
	callees []Callee
	route   []step
	// alias is the search path in which a file is named, and source the name of the file that is imported from.
	alias  string
	source syntax.Span
}

type slotKind uint8

const (
	headSlot slotKind = iota
	goalSlot
	arithmeticSlot
	dataSlot
	fileSlot
	importSlot
	exportSlot
	// indicatorSlot is Name/Arity in a declaration.
	indicatorSlot
)

// step goes into an argument of a term, or into any element of a list.
type step struct {
	name     string
	position int
}

func (ix *Index) slotAt(c cursor) slot {
	s := slot{kind: headSlot}
	if c.neck == "-->" || c.neck == "==>" {
		s = slot{kind: goalSlot, grammar: true, extra: 2}
	} else if c.neck != "" {
		s.kind = goalSlot
	}
	// As in `:- dynamic a/1, b/2`, where the commas do not end the goal.
	if b := builtins.Lookup(c.lead.Name, 1); b.Does(builtins.Declares) && b.Position(builtins.Indicator) == 0 {
		s.kind = indicatorSlot
	}
	for i, f := range c.frames {
		if i > 0 {
			s = ix.inside(s, f, c)
		}
		if s.kind == goalSlot {
			s = ix.afterOperators(s, f.item, c)
		}
	}
	return s
}

// afterOperators is the slot that follows the start of a goal, such as `X is`.
func (ix *Index) afterOperators(s slot, item []syntax.Token, c cursor) slot {
	for _, token := range item[min(1, len(item)):] {
		switch b := builtins.Lookup(token.Name, 2); {
		case token.Kind != syntax.TokenName || isMark(token, ":", "^") || !isOperator(c.file, token.Name):
		case isMark(token, ">>"):
			s = slot{kind: goalSlot}
		case b != nil && b.Arguments[1].Effect == builtins.Evaluated:
			return slot{kind: arithmeticSlot}
		default:
			// It may be the goal's own operator, or only a part of its left side, as in `X+1 <`.
			s = slot{kind: dataSlot, callees: ix.callees(c.module, token.Name), route: []step{{token.Name, 1}}}
		}
	}
	return s
}

// inside is the slot within a bracket that opens in the slot s.
func (ix *Index) inside(s slot, f frame, c cursor) slot {
	named := f.name.Name != ""
	switch {
	case !named && f.bracket == "(":
	case s.kind == dataSlot && named:
		s.route = append(slices.Clip(s.route), step{f.name.Name, f.argument})
	case s.kind == dataSlot && f.bracket == "[":
		s.route = append(slices.Clip(s.route), step{name: syntax.ListCell})
	case s.kind == fileSlot && named:
		s.alias = f.name.Name
	case s.kind == exportSlot && named:
		return slot{kind: dataSlot}
	case s.kind != goalSlot && s.kind != headSlot:
	case named:
		return ix.argumentSlot(s, f, c)
	case f.bracket == "{":
		return slot{kind: goalSlot}
	case c.directive && s.extra == 0:
		return slot{kind: fileSlot}
	default:
		return slot{kind: dataSlot}
	}
	return s
}

func (ix *Index) argumentSlot(outer slot, f frame, c cursor) slot {
	name, position := f.name.Name, f.argument
	switch {
	case c.directive && name == "module" && position == 1:
		return slot{kind: exportSlot}
	case c.directive && name == "include" && position == 0:
		return slot{kind: fileSlot}
	case c.directive && (name == "if" || name == "elif"):
		return slot{kind: goalSlot}
	}
	callees := slices.DeleteFunc(ix.callees(f.module, name), func(callee Callee) bool { return callee.Symbol.Arity <= position })
	for _, callee := range callees {
		specifier := callee.Specifier(position)
		if p := callee.Predicate; p != nil && p.Meta == nil && callee.Library == "" {
			specifier = ix.names.Use(p, position).Specifier
		}
		extra, isGoal := goals.ExtraArguments(specifier)
		switch b := callee.Builtin; {
		case outer.kind == headSlot:
		case isGoal:
			return slot{kind: goalSlot, grammar: specifier == "//", extra: extra}
		case b == nil:
		case b.Arguments[position].Effect == builtins.Evaluated:
			return slot{kind: arithmeticSlot}
		case b.Arguments[position].Is(builtins.Indicator):
			return slot{kind: indicatorSlot}
		case b.Arguments[position].Is(builtins.Clause | builtins.Head):
			return slot{kind: headSlot}
		case b.Does(builtins.Loads) && position == 0:
			return slot{kind: fileSlot}
		case b.Does(builtins.Loads) && b.Arguments[position].Name == "Imports":
			return slot{kind: importSlot, source: f.first}
		}
	}
	return slot{kind: dataSlot, callees: callees, route: []step{{name, position}}}
}
