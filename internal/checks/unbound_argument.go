package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/builtins"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
)

// A built-in that needs a value raises an instantiation error on an unbound variable. The cause is the
// clause that introduces the variable and binds it too late or never, which may be several calls away.

// missingValues lists the unbound variables that make a built-in raise an error.
func missingValues(step *facts.Step) []int {
	b := builtins.Lookup(step.Callee.Name, step.Callee.Arity)
	if b == nil || len(step.Arguments) != len(b.Arguments) {
		return nil
	}
	var missing []int
	for i, argument := range b.Arguments {
		if argument.Effect == builtins.Evaluated {
			missing = append(missing, unboundVariables(step.Before, step.Arguments[i])...)
		}
	}
	for _, set := range b.Needs {
		if missing == nil && !slices.ContainsFunc(set, func(i int) bool { return !isUnbound(step.Before, step.Arguments[i]) }) {
			for _, i := range set {
				missing = append(missing, step.Arguments[i].Occurrences[0].Var)
			}
		}
	}
	return missing
}

func (q *inquiry) unboundArgument(p point, missing []int) {
	// Where several variables are unbound, the one that is nearest to its cause is the surest.
	routes := q.unboundOrigins(p, missing[0])
	for _, v := range missing[1:] {
		if others := q.unboundOrigins(p, v); len(others) > 0 && (len(routes) == 0 || len(others[0].hops) < len(routes[0].hops)) &&
			!needsOneOf(p.step()) {
			routes = others
		}
	}
	for _, r := range routes {
		stages := q.stages(r)
		// A clause that names the error expects it, as a test or a handler does.
		if len(stages) == 0 || slices.ContainsFunc(stages, func(s stage) bool { return mentions(s.clause.Source.Term, "instantiation_error") }) {
			continue
		}
		severity := q.severityAlong(r)
		if origin := stages[len(stages)-1]; len(r.hops) > 1 && isGuarded(origin.site) {
			severity = diagnostic.Information
		}
		// The finding belongs in the file of its cause, which is the one to mend.
		shown := stages[slices.IndexFunc(stages, func(s stage) bool { return s.file == stages[len(stages)-1].file })]
		f := shown.finding("unbound-argument", severity, q.unboundMessage(r, shown, stages[len(stages)-1], severity, missing))
		q.explain(&f, r, func(s stage) string {
			return s.mention(s.a) + pick(s.run == p.run, " needs a value here", " is unbound in this call")
		}, nil)
		q.findings = append(q.findings, f)
	}
}

// needsOneOf reports whether a value for any one of the missing variables would do.
func needsOneOf(step *facts.Step) bool {
	needs := builtins.Lookup(step.Callee.Name, step.Callee.Arity).Needs
	return slices.ContainsFunc(needs, func(set []int) bool { return len(set) > 1 })
}

func (q *inquiry) unboundMessage(r route, shown, origin stage, severity diagnostic.Severity, missing []int) string {
	start := r.hops[0]
	name, builtin := shown.mention(shown.a), indicator(start.step().Callee.Key)
	subject, advice := name+" is unbound here", "Bind "+origin.mention(origin.a)+" first"
	if shown.run == start.run && needsOneOf(start.step()) && len(missing) > 1 {
		var names []string
		for _, v := range missing {
			names = append(names, shown.mention(v))
		}
		subject = enumerate(names) + " are unbound here"
		advice = "Bind one of them first"
	}
	switch {
	case origin.term != shown.term:
		subject += " when reached from " + origin.excerpt()
	case r.assumed:
		subject += " in the documented mode"
	}
	if step := start.step(); shown.run == start.run && step.Callee.Name == "is" && !isUnbound(step.Before, step.Arguments[0]) {
		advice += "; is/2 computes only from right to left"
	}
	return fmt.Sprintf("%s, so %s %s an instantiation error%s. %s.", capital(subject), builtin,
		pick(shown.run == start.run, "raises", "inside this call raises"),
		pick(severity == diagnostic.Warning, "", " if the call gets that far"), advice)
}
