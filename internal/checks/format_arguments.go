package checks

import (
	"fmt"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

// format/2 raises an error in the middle of its output, and often on a path that only an error takes.
var formatArguments = check{
	code: "format-arguments", severity: diagnostic.Warning,
	explanation: "The template of `format/2` or its kin and the arguments disagree.",
	wrong:       `greet(Name, Age) :- format("~w is Age years old~n", [Name, Age]).`,
	right:       `greet(Name, Age) :- format("~w is ~d years old~n", [Name, Age]).`,
	goal:        (*callWalker).checkTemplate,
	shown: onWitness{facts.Mistype: func(p shownPath) (finding, bool) {
		f, ok := p.wrongType()
		return f, ok && p.Letter != 0
	}},
}

func (w *callWalker) checkTemplate(s site) {
	g := s.goal
	if g.Builtin == nil || g.Extra > 0 || !g.Builtin.Formats && !g.Is("format", 1) || s.expects("format_argument_type") {
		return
	}
	template, given, known := g.Args[max(0, len(g.Args)-2)], 0, true
	if last := g.Args[len(g.Args)-1]; len(g.Args) > 1 {
		items, whole := last.Elements()
		if given, known = len(items), whole; !isList(last) {
			given, known = 1, !isVariable(last) && !last.Is(syntax.DotCall, 2) && !last.Has(syntax.AsCodes|syntax.AsChars)
		}
	}
	if template.Kind != syntax.Text && template.Kind != syntax.Atom || isList(template) {
		return
	}
	slots, unknown := builtins.Slots(template.Name)
	switch {
	case unknown != "" && (s.file.Dialect != "swi" || strings.Contains(s.file.Text, "format_predicate")):
	case unknown != "":
		w.report(s.finding(diagnostic.Warning, fmt.Sprintf("The template has %q, which is no directive, so the call raises an error. Write ~~ for a tilde.", unknown)))
	case known && len(slots) != given:
		message := fmt.Sprintf("The template takes %s but gets %d, so the call raises an error.", counted(len(slots), "argument"), given)
		if g.Is("format", 2) && template.Kind == syntax.Atom && g.Args[1].Kind == syntax.Text && slots == nil {
			message += " To write to a stream, add a list of arguments, even an empty one."
		} else if given > len(slots) {
			message += " Write ~w in it where each is to go."
		}
		w.report(s.finding(diagnostic.Warning, message))
	}
}

func counted(n int, noun string) string { return fmt.Sprint(n, " ", noun, pick(n == 1, "", "s")) }
