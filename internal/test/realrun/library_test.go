package realrun

import (
	"cmp"
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace"
)

// callSite is one goal in the text of a program.
type callSite struct {
	predicate program.PredicateID
	clause    uint64
	goal      int32
}

// missesBySite gives each call that the analysis reaches the name of what it could not follow there
// in some call pattern, or "". Unifications are left out, as they would flatter the share.
func missesBySite(result *facts.Result) map[callSite]string {
	misses, traced := map[callSite]string{}, map[*facts.Variant]bool{}
	for _, reach := range result.Reaches {
		for _, visit := range reach.Visits {
			variant := visit.Variant
			if traced[variant] || variant.Kind == facts.Model {
				continue
			}
			traced[variant] = true
			for _, run := range variant.Runs {
				for _, step := range run.Trace() {
					site := callSite{variant.Predicate, run.Clause, step.Goal}
					switch step.Kind {
					case facts.Call, facts.Builtin:
						misses[site] += ""
					case facts.Unknown:
						misses[site] = step.Callee.Key.String()
					case facts.Variable:
						misses[site] = "(a variable)"
					}
				}
			}
		}
	}
	return misses
}

func TestLibraryCallsReachSourceOrModel(t *testing.T) {
	home, err := exec.Command("swipl", "--home").Output()
	if err != nil {
		t.Fatalf("swipl --home: %v", err)
	}
	loaded := load(t, workspace.New(), strings.TrimSpace(string(home))+"/library")
	sites := missesBySite(analyse(t, loaded, nil, "finite", usualMethod))
	counts := map[string]int{}
	for _, missed := range sites {
		counts[missed]++
	}
	followed := counts[""]
	delete(counts, "")
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	var commonest strings.Builder
	for _, name := range names[:min(len(names), 300)] {
		fmt.Fprintf(&commonest, " %s:%d", name, counts[name])
	}
	t.Logf("%d of %d calls (%.2f%%); missed most:%s", followed, len(sites), 100*float64(followed)/float64(len(sites)), &commonest)
	if len(sites) < 50_000 || 100*followed < 95*len(sites) {
		t.Error("fewer than 95% of the calls, or too few calls, are followed")
	}
}
