package checks

import (
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// check is all that is known of one diagnostic code. It sets the functions for what it wants to look at.
type check struct {
	code string
	// severity is that of a certain finding. A check may lower it for one that is less sure.
	severity diagnostic.Severity
	// explanation says in one sentence what is wrong. The program wrong gets just this finding, and right none.
	explanation, wrong, right string

	// file looks at a file's text, and module at a module among all the others.
	file   func(*filePass)
	module func(*modulePass)
	// predicate looks at each predicate, and goal at each goal that is sure to be one.
	predicate func(*callWalker, *program.Predicate)
	goal      func(*callWalker, site)
	// visit looks at each way in which a predicate is called.
	visit func(*inquiry, int32, *moduleUnit)
	// suspect picks variables from the states of a step, in the runs that have the suspicion.
	// examine then follows them back to their cause.
	suspicion facts.Suspicions
	suspect   func(*facts.Step) []int
	examine   func(*inquiry, point, []int)
	// shown words the witnesses of some kinds, and may turn one down.
	shown onWitness

	// excuses returns a test for the findings that the author of a file has shown to be no news.
	excuses func(*program.File) func(*finding) bool
	// mayBeMeant is set if the author may want just this, so that the message says how to silence it.
	mayBeMeant bool
	// ofStyle is set if a finding leaves the clause meaning what it says.
	ofStyle bool
	// yieldsTo lists the checks that have the graver news about the same cause.
	yieldsTo []*check
}

type onWitness map[facts.WitnessKind]func(shownPath) (finding, bool)

// reporter collects the findings of one check after another.
type reporter struct {
	current  *check
	findings []finding
}

// eachCheck offers a subject to every check.
func (r *reporter) eachCheck(checks []*check, offer func(*check)) {
	for _, r.current = range checks {
		offer(r.current)
	}
}

func (r *reporter) report(found ...finding) {
	for _, f := range found {
		f.check, f.Code, f.Severity = r.current, r.current.code, max(f.Severity, r.current.severity)
		if f.check.mayBeMeant {
			f.Message += " If it is meant, write `% shlsp: ignore " + f.Code + "` above the clause."
		}
		r.findings = append(r.findings, f)
	}
}

// filePass is the checking of one file's text.
type filePass struct {
	reporter
	file      *program.File
	rewritten bool
	// wasQuiet and quiet hold the hashes of the clauses that need no second look, as of the last pass and this one.
	wasQuiet, quiet map[uint64]struct{}
}

// modulePass is the checking of one module, once the goals of all have been walked.
type modulePass struct {
	reporter
	program program.Program
	unit    *moduleUnit
	all     []*moduleUnit
}
