package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// project is a folder of Prolog files with a workspace and an engine on it.
type project struct {
	t         testing.TB
	folder    string
	settings  settings.Settings
	workspace *workspace.Workspace
	engine    *Engine
	workers   int
}

func newProject(t testing.TB, files map[string]string, entries ...string) *project {
	p := openProject(t, t.TempDir(), entries...)
	for name, text := range files {
		p.write(name, text)
	}
	return p
}

func openProject(t testing.TB, root string, entries ...string) *project {
	p := &project{t: t, folder: root, settings: settings.Default(), workspace: workspace.New(), engine: New()}
	p.settings.Entries = entries
	p.workspace.SetRoots(root)
	return p
}

func (p *project) write(name, text string) {
	path := filepath.Join(p.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		p.t.Fatal(err)
	}
	p.workspace.Invalidate(path)
}

func (p *project) remove(name string) {
	path := filepath.Join(p.folder, name)
	if err := os.Remove(path); err != nil {
		p.t.Fatal(err)
	}
	p.workspace.Invalidate(path)
}

func (p *project) request() Request {
	p.workspace.SetSettings(p.settings)
	snapshot, err := p.workspace.Snapshot(p.t.Context())
	if err != nil {
		p.t.Fatal(err)
	}
	entries, err := workspace.Entries(snapshot, p.settings.Entries)
	if err != nil {
		p.t.Fatal(err)
	}
	return Request{Program: snapshot, Settings: p.settings, Entries: entries, Workers: p.workers}
}

func (p *project) analyze() *facts.Result { return p.run(p.request()) }

func (p *project) analyzeOnly(name string) *facts.Result {
	request := p.request()
	request.Only = []string{filepath.Join(p.folder, name)}
	return p.run(request)
}

func (p *project) run(request Request) *facts.Result {
	result, err := p.engine.Analyze(p.t.Context(), request)
	if err != nil {
		p.t.Fatal(err)
	}
	if len(result.Faults) > 0 {
		p.t.Fatal(result.Faults)
	}
	return result
}

// spell writes a state as its groups: "AB* C" has A with many B, and C alone. An unbound variable
// follows as "?C", a clique is in braces, and "-" is all ground.
func spell(s abstract.State, names []string) string {
	if s == nil {
		return "fails"
	}
	name := func(v int) string {
		if names != nil {
			return names[v]
		}
		return string(rune('A' + v))
	}
	group := func(g abstract.Group) (text string) {
		for _, o := range g {
			if text += name(o.Var); o.Count == abstract.Many {
				text += "*"
			} else if o.Count > 1 {
				text += fmt.Sprint(o.Count)
			}
		}
		return text
	}
	var parts []string
	description := s.Describe()
	for _, g := range description.Groups {
		parts = append(parts, group(g))
	}
	slices.Sort(parts)
	for _, g := range description.Cliques {
		parts = append(parts, "{"+group(g)+"}")
	}
	for _, v := range description.Unbound {
		parts = append(parts, "?"+name(v))
	}
	if len(parts) == 0 {
		return "-"
	}
	return strings.Join(parts, " ")
}

// patterns lists a predicate's distinct variants as "call => success".
func patterns(result *facts.Result, predicate string) []string {
	var all []string
	for _, reach := range result.Reaches {
		for _, visit := range reach.Visits {
			if v := visit.Variant; v.Kind == facts.Source && v.Predicate.Key.String() == predicate {
				all = append(all, spell(v.Call(), nil)+" => "+spell(v.Success(), nil))
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// answer is the success state of the first entry.
func answer(result *facts.Result) string {
	entry := result.Reaches[0].Entries[0]
	return spell(entry.Variant.Success(), entry.Variables)
}

// dump writes all that a result says, so that two can be compared.
func dump(result *facts.Result) string {
	var out strings.Builder
	for _, reach := range result.Reaches {
		fmt.Fprintln(&out, "module", reach.Module, len(reach.Calls))
		for _, visit := range reach.Visits {
			v := visit.Variant
			fmt.Fprintln(&out, v.Kind, v.Predicate.Key, spell(v.Call(), nil), "=>", spell(v.Success(), nil), v.Widened, v.Doubt,
				"from", visit.Parent, visit.Goal, visit.Doubt, visit.Entry.Kind, visit.Entry.Text)
			for i := range v.Predicate.Arity {
				if v.Kind == facts.Source && !v.Fails {
					fmt.Fprintln(&out, "  shapes", abstract.ShapeOf(v.Call(), i).Hash(), abstract.ShapeOf(v.Success(), i).Hash())
				}
			}
			for _, run := range v.Runs {
				if clause := result.Clause(v, run); clause != nil {
					fmt.Fprintln(&out, "  clause", clause.Path, clause.Source.Start, run.Suspicions)
				}
				for _, step := range run.Trace() {
					fmt.Fprintln(&out, "    ", step.Kind, step.Goal, spell(step.Before, nil), "/", spell(step.After, nil), step.Cycle, step.Doubt)
				}
			}
		}
	}
	return out.String()
}
