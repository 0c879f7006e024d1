package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// InlayHint is a mode to show before an argument of a head.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

var modeMeanings = map[string]string{"++": "Ground in every call from the entries: it holds no variable", "--": "Unbound in every call from the entries"}

// InlayHints marks the arguments that are ground or unbound in every call. A table of facts gets them once.
func (e *Explainer) InlayHints(path string, within syntax.Span) (hints []InlayHint) {
	for _, c := range e.source(path).from(int(within.Start)) {
		if c.Source.Start > within.End {
			break
		}
		if c.definition == nil || c.isPlainFact() && !c.opensPredicate() {
			continue
		}
		for i, mode := range e.predicate(c.definition).modes() {
			arg := c.Head.Args[i]
			written := encloses(c.Head.Span, arg.Span) && (!c.Head.Has(syntax.NonTerminal) || i < len(c.Head.Args)-2)
			if meaning := modeMeanings[mode]; meaning != "" && written && within.Contains(int(arg.Start)) {
				hints = append(hints, InlayHint{int(arg.Start), mode, meaning})
			}
		}
	}
	return hints
}

// CodeLens is a line to show above a predicate.
type CodeLens struct {
	Span      syntax.Span
	Title     string
	Predicate program.PredicateID
}

// CodeLenses counts the call patterns of each predicate that has a clause in the file.
func (e *Explainer) CodeLenses(path string) (lenses []CodeLens) {
	if len(e.result.Reaches) == 0 {
		return nil
	}
	done := map[*program.Predicate]bool{}
	for _, c := range e.source(path).clauses() {
		if c.definition == nil || done[c.definition] {
			continue
		}
		done[c.definition] = true
		title := "not reached from any entry"
		if n := len(e.predicate(c.definition).patterns); n > 0 {
			title = plural(n, "call pattern")
		}
		lenses = append(lenses, CodeLens{c.Head.Span, title, c.definition.PredicateID})
	}
	return lenses
}

// Signature is a predicate on one line.
type Signature struct {
	Label string
	// Parameters are ranges of bytes in Label.
	Parameters []syntax.Span
	// Doc is plain text.
	Doc string
}

// Signature gives a predicate's argument names and inferred modes. The predicate need not be from this Result.
func (e *Explainer) Signature(definition *program.Predicate) Signature {
	modes := documentedModes(definition)
	if analysed := e.definition(definition.PredicateID); analysed != nil && !e.result.Program.Module(analysed.Module).Library {
		inferred := e.predicate(analysed).modes()
		// What the author wrote says more than "?".
		for i, mode := range inferred {
			if mode == "?" && modes != nil && modes[i] != "++" && modes[i] != "--" {
				inferred[i] = modes[i]
			}
		}
		if inferred != nil {
			modes = inferred
		}
	}
	s := signature(definition.Name, argumentNames(definition), modes, definition.Grammar)
	s.Doc = definition.Doc
	return s
}

// documentedModes gives the indicators on which all mode lines agree, or nil if there is no mode line.
func documentedModes(definition *program.Predicate) (modes []string) {
	for _, line := range definition.Modes {
		for i, argument := range line.Arguments {
			if len(modes) == i {
				modes = append(modes, argument.Indicator)
			} else if modes[i] != argument.Indicator {
				modes[i] = "?"
			}
		}
	}
	return modes
}

// BuiltinSignature gives a built-in's argument names, with the modes that its model implies.
func BuiltinSignature(b *builtins.Builtin) Signature {
	names, modes := make([]string, len(b.Arguments)), make([]string, len(b.Arguments))
	for i, argument := range b.Arguments {
		names[i] = argument.Name
		switch {
		case argument.Meta != "":
			modes[i] = ":"
		case argument.Effect == builtins.Evaluated:
			modes[i] = "++"
		case slices.ContainsFunc(b.Needs, func(set []int) bool { return slices.Equal(set, []int{i}) }):
			modes[i] = "+"
		}
	}
	s := signature(b.Name, names, modes, false)
	s.Doc = b.Doc
	return s
}

func signature(name string, names, modes []string, grammar bool) (s Signature) {
	suffix := ""
	if grammar && len(names) >= 2 {
		names, suffix = names[:len(names)-2], "//"
	}
	var label strings.Builder
	label.WriteString(syntax.QuoteAtom(name))
	separator := "("
	for i, name := range names {
		label.WriteString(separator)
		separator = ", "
		start := label.Len()
		if i < len(modes) {
			label.WriteString(modes[i])
		}
		label.WriteString(name)
		s.Parameters = append(s.Parameters, syntax.Span{Start: int32(start), End: int32(label.Len())})
	}
	if len(names) > 0 {
		label.WriteString(")")
	}
	s.Label = label.String() + suffix
	return s
}
