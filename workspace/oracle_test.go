package workspace_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// claims lists, as facts for testdata/oracle.pl, where each call leads and how many clauses each predicate has.
func claims(p program.Program) (facts []string) {
	for _, module := range p.Modules() {
		name := syntax.QuoteAtom(module.Name)
		for _, predicate := range module.Predicates {
			certain := slices.DeleteFunc(slices.Clone(predicate.Clauses), func(c *program.Clause) bool { return c.Conditional })
			if !predicate.Generated && !predicate.Rewritten && !predicate.Multifile {
				facts = append(facts, fmt.Sprintf("clauses(%s, %s, %d, %d, %d).",
					name, "("+syntax.QuoteAtom(predicate.Name)+")", predicate.Arity, len(certain), len(predicate.Clauses)))
			}
			for _, clause := range certain {
				if clause.Body != nil && !predicate.Rewritten {
					terms.Goals(clause.Body, func(goal terms.Goal) { facts = append(facts, callClaim(p, module, goal)) })
				}
			}
		}
	}
	return facts
}

func callClaim(p program.Program, module *program.Module, goal terms.Goal) string {
	if goal.Module != "" {
		module = p.Module(p.Qualified(module.ID, goal.Module))
	}
	if module == nil || !goal.Callable() {
		return ""
	}
	home := "unknown"
	switch r := p.Resolve(module.ID, terms.Key(goal.Term)); {
	// SWI-Prolog renames an import with a clause in the importer.
	case r.Predicate != nil && (r.Predicate.Generated || r.Key.Name != goal.Name):
		return ""
	case r.Predicate != nil:
		home = "module(" + syntax.QuoteAtom(p.Module(r.Predicate.Module).Name) + ")"
	case r.Library != "", builtins.Lookup(goal.Name, len(goal.Args)) != nil:
		home = "outside"
	}
	return fmt.Sprintf("call(%s, (%s), %d, %s).", syntax.QuoteAtom(module.Name), syntax.QuoteAtom(goal.Name), len(goal.Args), home)
}

func askSWIProlog(t *testing.T, c loadingCase, facts []string) string {
	path := filepath.Join(t.TempDir(), "claims")
	writeFile(t, path, strings.Join(facts, "\n"))
	oracle, err := filepath.Abs("testdata/oracle.pl")
	check(t, err)
	command := exec.CommandContext(t.Context(), "swipl", "-f", "none", "-g", "oracle:judge", "-t", "halt(0)", oracle, "--", c.option("swipl")[0], path)
	command.Dir = c.root
	output, err := command.Output()
	check(t, err)
	return string(output)
}

func TestSWIPrologLoadsTheSame(t *testing.T) {
	eachCase(t, func(t *testing.T, c loadingCase) {
		if c.option("swipl") == nil {
			return
		}
		// The last claim is false, to show that the oracle looks.
		facts := append(claims(c.load(t, "")), "call(user, no_such_thing, 0, outside).")
		if got := askSWIProlog(t, c, facts); got != "false: call(user,no_such_thing,0,outside)\n" {
			t.Errorf("SWI-Prolog says:\n%s", got)
		}
	})
}
