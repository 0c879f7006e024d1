package outline

import (
	"slices"
	"sync"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

var xsbOptions = sync.OnceValue(func() syntax.Options {
	options := syntax.NewOptions(syntax.SWI)
	// These are valid declarations.
	_ = options.Operators.Add(1050, "fy", "import")
	_ = options.Operators.Add(1050, "fx", "export")
	_ = options.Operators.Add(1040, "xfx", "from")
	return options
})

// parseXSB reads XSB's `:- export p/1.` or `:- import p/1 from m.`, and returns nil for anything else.
func parseXSB(sentence string) *syntax.Term {
	read, err := syntax.ReadTerm(sentence, xsbOptions())
	if err != nil {
		return nil
	}
	if goal := terms.Directive(read.Term); goal != nil && (goal.Is("export", 1) || goal.Is("import", 1) && goal.Args[0].Is("from", 2)) {
		return read.Term
	}
	return nil
}

// xsbDirective takes a file that is no module so far to be XSB's, and loads it as SWI-Prolog's emulation does.
func (o *Outline) xsbDirective(goal *syntax.Term) {
	if !o.IsModule && !slices.ContainsFunc(o.Steps, func(step Step) bool { return step.Emulation }) {
		emulation := Step{Kind: Load, Loading: Loading{Spec: Spec{Alias: "library", Path: "dialect/xsb"}, Emulation: true}}
		o.Steps, o.Offsets = slices.Insert(o.Steps, 0, emulation), slices.Insert(o.Offsets, 0, -1)
	}
	if list := goal.Args[0]; goal.Name == "import" {
		loading := Loading{Spec: SpecOf(list.Args[1]), OrLibrary: true}
		loading.take(list.Args[0])
		o.add(Step{Kind: Load, Loading: loading})
	} else {
		keys, _ := exports(list)
		o.IsModule = true
		o.add(Step{Kind: Module, Keys: keys})
	}
}
