package domains_test

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/abstract"
)

// vectorGroups is a list such as [{"x": 1, "y": "inf"}].
type vectorGroups []map[string]any

func (groups vectorGroups) String() string {
	var text strings.Builder
	for _, g := range groups {
		for name, count := range g {
			text.WriteString(name)
			if n, exact := count.(float64); exact {
				text.WriteByte('0' + byte(n))
			} else {
				text.WriteByte('*')
			}
		}
		text.WriteByte(' ')
	}
	return text.String()
}

type vector struct {
	Op, Domain, Variable string
	Groups, Result       vectorGroups
	Term                 map[string]int
	Exit, Before         struct {
		Variables []string
		Groups    vectorGroups
	}
}

func TestOperatorVectors(t *testing.T) {
	data, err := os.ReadFile("testdata/operator-vectors.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(bytes.Lines(data))
	if len(lines) != 800 {
		t.Fatalf("found %d vectors, want 800", len(lines))
	}
	for i, line := range lines {
		var v vector
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatal(err)
		}
		for _, size := range []int{26, 200, 1000, abstract.MaxVariables} {
			n := newNotation(t, v.Domain, size)
			var got abstract.State
			if v.Op == "mgu" {
				term := "f"
				for name, count := range v.Term {
					term += strings.Repeat(name, count)
				}
				got = n.unify(n.state(v.Groups.String()), v.Variable+"="+term)
			} else {
				got = n.match(v.Exit.Groups.String(), strings.Join(v.Exit.Variables, ""),
					v.Before.Groups.String(), strings.Join(v.Before.Variables, ""))
			}
			if want := canonical(v.Result.String()); n.show(got) != want {
				t.Errorf("line %d, size %d: got %s, want %s\n%s", i+1, size, n.show(got), want, line)
			}
		}
	}
}
