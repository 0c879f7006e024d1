package checks

import (
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
)

// The second answer shows only on backtracking, far from its cause. The finding names a call that has it.
var secondAnswer = check{
	code: "second-answer", severity: diagnostic.Warning,
	explanation: "A predicate is declared or documented `det` or `semidet`, and two of its clauses answer one call.",
	wrong:       "%!  fee(+Age, -Fee) is det.\nfee(Age, 0) :- Age < 6.\nfee(_, 9).",
	right:       "%!  fee(+Age, -Fee) is det.\nfee(Age, 0) :- Age < 6.\nfee(Age, 9) :- Age >= 6.",
	shown: onWitness{facts.Overlap: func(p shownPath) (finding, bool) {
		f := p.origin().finding(diagnostic.Warning, indicator(p.Callee)+" promises at most one answer, but "+p.callText()+
			" gets one from this clause and another from a later one. End this clause's conditions with a cut, or make the two exclude each other.")
		f.relate(p.entered[0].site, "this clause gives the second answer")
		return f, true
	}},
}
