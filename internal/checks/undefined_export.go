package checks

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

var undefinedExport = check{
	code: "undefined-export", severity: diagnostic.Warning,
	explanation: "A module exports a predicate that it does not define, or imports one that is not exported.",
	wrong:       ":- module(shapes, [area/3]).\narea(square(Side), Area) :- Area is Side * Side.",
	right:       ":- module(shapes, [area/2]).\narea(square(Side), Area) :- Area is Side * Side.",
	module: func(p *modulePass) {
		var unexported []program.Key
		if len(p.unit.module.Unmet) > 0 {
			for _, defined := range p.unit.module.Predicates {
				if !defined.Exported {
					unexported = append(unexported, defined.Key)
				}
			}
		}
		for _, unmet := range p.unit.module.Unmet {
			switch {
			case unmet.From != "":
				p.report(withNearest(unmet, unmet.Exports, oneLine(unmet.From)+" does not export "+indicator(unmet.Key)+". ",
					"Export it there, or take it off this list."))
			case !mayBeDefined(p, unmet):
				p.report(withNearest(unmet, unexported, indicator(unmet.Key)+" is exported, but the module does not define it. ",
					"Define it, or take it off this list."))
			}
		}
	},
}

func mayBeDefined(p *modulePass, export program.Unmet) bool {
	module := p.unit.module
	return module.Incomplete || module.Rewriter != "" || goals.Resolve(p.program, module.ID, export.Key).Known() ||
		p.unit.expected[export.Name] || unreadClauseMayDefine(p.program.File(export.Path), export.Name) ||
		p.program.HostMayDefine(export.Path, export.Name)
}

// withNearest words a finding, with the candidate that has the same name or nearly so, if there is one.
func withNearest(unmet program.Unmet, candidates []program.Key, problem, otherwise string) finding {
	i := slices.IndexFunc(candidates, func(key program.Key) bool { return key.Name == unmet.Name })
	if i < 0 {
		i = slices.IndexFunc(candidates, func(key program.Key) bool { return key.Arity == unmet.Arity && oneSlipApart(key.Name, unmet.Name) })
	}
	if i < 0 {
		return findingAt(unmet.Path, unmet.Span, problem+otherwise)
	}
	meant := indicator(candidates[i])
	f := findingAt(unmet.Path, unmet.Span, problem+"Did you mean "+meant+"?")
	f.offer("Change to "+meant, diagnostic.Edit{Span: unmet.Span, Text: meant})
	return f
}
