package workspace_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace"
)

// write unpacks an archive into a new folder, which it marks as the top of a project.
func write(t testing.TB, archive string) string {
	t.Helper()
	root := t.TempDir()
	writeFile(t, filepath.Join(root, ".git"), "")
	for _, file := range txtar.Parse([]byte(archive)).Files {
		writeFile(t, filepath.Join(root, file.Name), string(file.Data))
	}
	return root
}

func writeFile(t testing.TB, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func take(t testing.TB, w *workspace.Workspace) program.Program {
	t.Helper()
	p, err := w.Snapshot(t.Context())
	check(t, err)
	return p
}

func load(t testing.TB, roots ...string) program.Program {
	t.Helper()
	w := workspace.New()
	w.SetRoots(roots...)
	return take(t, w)
}

func words(flags map[string]bool) (text string) {
	for _, name := range strings.Fields("requested foreign incomplete exported dynamic multifile tabled transparent public " +
		"grammar generated rewritten matching conditional ground unbound") {
		if flags[name] {
			text += " " + name
		}
	}
	return text
}

// describe writes out a program, with paths relative to root.
func describe(p program.Program, root string) string {
	var out strings.Builder
	for _, file := range p.Files() {
		fmt.Fprintf(&out, "file %s %s%s\n", file.Path, file.Dialect, words(map[string]bool{"requested": file.Requested, "foreign": file.Foreign}))
		if file.Refusal != "" {
			fmt.Fprintf(&out, "  refused: %s\n", file.Refusal)
		}
		for _, err := range file.Errors {
			fmt.Fprintf(&out, "  error in line %d\n", syntax.NewLines(file.Text).Line(int(err.Start))+1)
		}
	}
	for _, module := range p.Modules() {
		fmt.Fprintf(&out, "module %s%s\n", module.ID, words(map[string]bool{"incomplete": module.Incomplete}))
		if module.Rewriter != "" {
			fmt.Fprintf(&out, "  rewriter %s\n", module.Rewriter)
		}
		for _, predicate := range module.Predicates {
			describePredicate(&out, p, predicate)
		}
		for _, directive := range module.Directives {
			describeClause(&out, p, module.ID, directive, "  ")
		}
		for _, entry := range module.Entries {
			fmt.Fprintf(&out, "  entry %s\n", describeEntry(entry))
		}
	}
	return strings.ReplaceAll(out.String(), root+string(filepath.Separator), "")
}

func describeEntry(entry program.Entry) string {
	text := entry.Text
	if entry.HasGroups {
		text += fmt.Sprint(" with ", entry.Groups)
	}
	if len(entry.Unbound) > 0 {
		text += fmt.Sprint(" unbound ", entry.Unbound)
	}
	return text
}

func describePredicate(out *strings.Builder, p program.Program, q *program.Predicate) {
	fmt.Fprintf(out, "  %s%s", q.Key, words(map[string]bool{
		"exported": q.Exported, "dynamic": q.Dynamic, "multifile": q.Multifile, "tabled": q.Tabled, "transparent": q.Transparent,
		"public": q.Public, "grammar": q.Grammar, "generated": q.Generated, "rewritten": q.Rewritten,
	}))
	if q.Meta != nil {
		fmt.Fprint(out, " meta ", q.Meta)
	}
	if q.Aggregates != nil {
		fmt.Fprint(out, " aggregates ", q.Aggregates)
	}
	if q.Doc != "" {
		fmt.Fprintf(out, " %q", q.Doc)
	}
	fmt.Fprintln(out)
	for _, mode := range q.Modes {
		var arguments []string
		for _, a := range mode.Arguments {
			arguments = append(arguments, a.Indicator+a.Name+":"+a.Type+words(map[string]bool{"ground": a.Ground, "unbound": a.Unbound}))
		}
		fmt.Fprintf(out, "    mode %s\n", strings.Join(arguments, ", "))
	}
	for _, clause := range q.Clauses {
		describeClause(out, p, q.Module, clause, "    ")
	}
}

func describeClause(out *strings.Builder, p program.Program, module program.ModuleID, clause *program.Clause, indent string) {
	out.WriteString(indent)
	if clause.Head != nil {
		out.WriteString(clause.Head.String())
	}
	if clause.Body != nil {
		out.WriteString(" :- " + clause.Body.String())
	}
	fmt.Fprintln(out, words(map[string]bool{"matching": clause.Matching, "conditional": clause.Conditional}))
	if clause.Body != nil {
		describeCalls(out, p, module, clause.Body, indent+"  ")
	}
}

// describeCalls tells where each goal leads, but for the module's own predicates and the built-in ones.
func describeCalls(out *strings.Builder, p program.Program, module program.ModuleID, goal *syntax.Term, indent string) {
	if goal.Is(",", 2) {
		describeCalls(out, p, module, goal.Args[0], indent)
		describeCalls(out, p, module, goal.Args[1], indent)
		return
	}
	home := module
	for ; goal.Is(":", 2); goal = goal.Args[1] {
		module = p.Qualified(module, goal.Args[0].Name)
	}
	key := program.Key{Name: goal.Name, Arity: len(goal.Args)}
	switch r := p.Resolve(module, key); {
	case r.Predicate != nil && r.Predicate.Module != home:
		fmt.Fprintf(out, "%s%s is %s of %s\n", indent, key, r.Predicate.Key, r.Predicate.Module)
	case r.Library != "":
		fmt.Fprintf(out, "%s%s is %s of library %q\n", indent, key, r.Key, r.Library)
	case r.Predicate == nil && goal.Callable() && builtins.Lookup(key.Name, key.Arity) == nil:
		fmt.Fprintf(out, "%s%s is unknown\n", indent, key)
	}
}
