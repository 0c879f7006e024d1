package realrun

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/internal/shapes"
	"prolog-shlsp/workspace"
)

// method is a domain with a backward operator, and with shapes on or off.
type method struct{ domain, backward, shapes string }

var usualMethod = method{"shlin2", "match", "on"}

// allMethods has each domain once with shapes and once without.
func allMethods() (methods []method) {
	for i, backward := range settings.Choices("backward") {
		for j, domain := range domains.Names() {
			methods = append(methods, method{domain, backward, settings.Choices("shapes")[(i+j)%2]})
		}
	}
	return methods
}

// claims is what an analysis says about each predicate, by module:name/arity.
type claims struct {
	variants map[string][]variant
	// exactCounts is set where a count means that many occurrences, not at most that many.
	exactCounts bool
}

// variant has no success if the call is said never to succeed.
type variant struct{ call, success *state }

// state is what is claimed of the arguments at a call or at its exits. It may lack their shapes.
type state struct {
	abstract.Description
	shapes []*shapes.Shape
}

func (s *state) String() string {
	if s == nil {
		return "none"
	}
	text := fmt.Sprint(s.Description)
	for _, shape := range s.shapes {
		text += " «" + sketch(shape, 4) + "»"
	}
	return text
}

func load(t *testing.T, w *workspace.Workspace, paths ...string) program.Program {
	t.Helper()
	w.SetRoots(paths...)
	loaded, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func analyse(t *testing.T, loaded program.Program, goals []string, trees string, m method) *facts.Result {
	t.Helper()
	entries, err := workspace.Entries(loaded, goals)
	if err != nil {
		t.Fatal(err)
	}
	chosen := settings.Combine()
	chosen.Domain, chosen.Backward, chosen.Shapes, chosen.Trees = m.domain, m.backward, m.shapes, trees
	result, err := analysis.New().Analyze(t.Context(), analysis.Request{Program: loaded, Settings: chosen, Entries: entries})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func claimsOf(result *facts.Result) claims {
	c := claims{variants: map[string][]variant{}, exactCounts: result.Domain == "shlin-omega"}
	for _, module := range result.Program.Modules() {
		for _, p := range module.Predicates {
			// What unseen code generates has no text at which a fact could be shown.
			if !p.Generated || len(p.Clauses) > 0 || p.Implied != nil {
				c.variants[module.Name+":"+p.Key.String()] = nil
			}
		}
	}
	for _, reach := range result.Reaches {
		for _, visit := range reach.Visits {
			if v := visit.Variant; v.Kind == facts.Source {
				name := result.Program.Module(v.Predicate.Module).Name + ":" + v.Predicate.Key.String()
				if known, shown := c.variants[name]; shown {
					c.variants[name] = append(known, variant{describe(v.Call(), v.Predicate.Arity), describe(v.Success(), v.Predicate.Arity)})
				}
			}
		}
	}
	return c
}

func describe(s abstract.State, arity int) *state {
	if s == nil {
		return nil
	}
	described := &state{Description: s.Describe()}
	for v := range arity {
		described.shapes = append(described.shapes, abstract.ShapeOf(s, v))
	}
	return described
}

// contradictions lists the observed calls and exits that no variant allows.
func (c claims) contradictions(observed observation) (wrong []row) {
	for _, r := range observed.Rows {
		// SWI-Prolog makes up a predicate for a renamed import, of which nothing is claimed.
		variants, defined := c.variants[r.predicate]
		if defined && !slices.ContainsFunc(variants, func(v variant) bool {
			return c.allows(v.call, r.call) && (r.exit == nil || c.allows(v.success, r.exit))
		}) {
			wrong = append(wrong, r)
		}
	}
	return wrong
}

func (c claims) allows(state *state, seen *snapshot) bool {
	if state == nil || slices.ContainsFunc(state.Unbound, func(v int) bool { return !slices.Contains(seen.unbound, v) }) {
		return false
	}
	for i := range min(len(state.shapes), len(seen.pictures)) {
		if !seen.pictures[i].fits(state.shapes[i]) {
			return false
		}
	}
	for _, counts := range seen.groups {
		isGroup := func(g abstract.Group) bool { return fits(counts, g, true, c.exactCounts && seen.exact) }
		inClique := func(g abstract.Group) bool { return fits(counts, g, false, false) }
		if !slices.ContainsFunc(state.Groups, isGroup) && !slices.ContainsFunc(state.Cliques, inClique) {
			return false
		}
	}
	return true
}

// fits reports whether a variable with those counts is within bound. With whole, it must occur in each
// of bound's arguments; with exact, just as often.
func fits(counts []int, bound abstract.Group, whole, exact bool) bool {
	limits := make([]int, len(counts))
	for _, o := range bound {
		limits[o.Var] = o.Count
	}
	for i, count := range counts {
		if count > limits[i] || whole && count == 0 && limits[i] > 0 || exact && count != limits[i] && limits[i] != abstract.Many {
			return false
		}
	}
	return true
}

// refute analyses the job in each of the ways, and describes the first that the observation
// contradicts. It returns "" if there is none.
func refute(t *testing.T, w *workspace.Workspace, j job, observed observation, methods []method) (method, string) {
	t.Helper()
	loaded := load(t, w, j.path)
	for _, m := range methods {
		result := analyse(t, loaded, j.goals, j.trees, m)
		claimed := claimsOf(result)
		wrong := claimed.contradictions(observed)
		if len(wrong) == 0 && len(result.Faults) == 0 {
			continue
		}
		var text strings.Builder
		fmt.Fprintf(&text, "--domain %s --backward %s --shapes %s --trees %s: %d contradictions, faults %q\n",
			m.domain, m.backward, m.shapes, j.trees, len(wrong), result.Faults)
		named := map[string]bool{}
		for _, r := range wrong {
			if !named[r.predicate] && len(named) < 10 {
				named[r.predicate] = true
				fmt.Fprintf(&text, "  %s: call %v, exit %v\n", r.predicate, r.call, r.exit)
				for _, v := range claimed.variants[r.predicate] {
					fmt.Fprintf(&text, "    claimed call %v, success %v\n", v.call, v.success)
				}
			}
		}
		return m, strings.ReplaceAll(text.String(), fmt.Sprint(abstract.Many), "inf")
	}
	return method{}, ""
}
