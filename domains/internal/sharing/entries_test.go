package sharing_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

const variableNames = "XYZUW"

// written lists the variables of o, each as often as it occurs, or once with ^inf.
func (o multiset) written() string {
	var names []string
	for v, n := range o {
		if name := variableNames[v : v+1]; n == inf {
			names = append(names, name+"^inf")
		} else {
			names = append(names, slices.Repeat([]string{name}, n)...)
		}
	}
	return strings.Join(names, ",")
}

// The whole analysis must keep the operator's precision, also for the variables that an entry's goal lacks.
func TestAnEntryThatUnifiesEqualsTheDefinition(t *testing.T) {
	const cases = 5000
	c := small{random: random{rand.New(rand.NewPCG(1, 0))}, domain: sharing.Domain{Kind: sharing.ShLin2}}
	wanted := map[string][]multiset{}
	var goals []string
	for len(goals) < cases {
		x, term := multiset{1}, c.multiset(2, 1, 1, 2).on(multiset{0, 1, 1, c.IntN(2), 0})
		groups := c.groups(2+c.IntN(6), everything, 1, 1, inf)
		parts := make([]string, len(groups))
		for i, o := range groups {
			parts[i] = "[" + o.written() + "]"
		}
		goal := fmt.Sprintf("X = f(%s) with [%s]", term.written(), strings.Join(parts, ","))
		hasOutsider := sum(groups...).on(sum(x, term)) != sum(groups...)
		if _, drawn := wanted[goal]; !drawn && term != (multiset{}) && hasOutsider {
			goals, wanted[goal] = append(goals, goal), abstraction(c.domain, mgu2(groups, x, term))
		}
	}
	w, path := workspace.New(), filepath.Join(t.TempDir(), "empty.pl")
	w.SetOverlay(path, "")
	w.SetRoots(path)
	loaded, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	entries, err := workspace.Entries(loaded, goals)
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.New().Analyze(t.Context(), analysis.Request{Program: loaded, Settings: settings.Combine(), Entries: entries})
	if err != nil {
		t.Fatal(err)
	}
	var solved []*facts.Entry
	for _, reach := range result.Reaches {
		solved = append(solved, reach.Entries...)
	}
	if len(solved) != cases {
		t.Fatalf("%d of %d entries were solved", len(solved), cases)
	}
	for i, entry := range solved {
		c.vars = nil
		for _, name := range variableNames {
			c.vars = append(c.vars, slices.Index(entry.Variables, string(name)))
		}
		if got := entry.Variant.Success().Describe(); !slices.Equal(c.read(got), wanted[goals[i]]) || len(got.Cliques) > 0 {
			t.Fatalf("%s over %s:\ngot  %v %v\nwant %v", goals[i], variableNames, c.read(got), got.Cliques, wanted[goals[i]])
		}
	}
}
