// This program uses the Go API of the first release. Against that release, it printed want.txt.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"strings"

	"prolog-shlsp/analysis"
	"prolog-shlsp/domains"
	"prolog-shlsp/lsp"
	"prolog-shlsp/workspace"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	var request analysis.Request
	request.Settings.Domain, request.Settings.Library, request.Workers = "shlin", "none", 1
	var w *workspace.Workspace = workspace.New()
	w.SetSettings(request.Settings)
	w.SetRoots()
	w.SetOverlay("closed.pl", "closed.")
	w.CloseOverlay("closed.pl")
	w.Invalidate("closed.pl")
	w.SetOverlay("join.pl", "join([], L, L).\njoin([X|A], B, [X|C]) :- join(A, B, C).\n")
	request.Program = must(w.Snapshot(ctx))
	request.Entries = must(workspace.Entries(request.Program, []string{"join([1], B, C)"}))
	var engine *analysis.Engine = analysis.New()
	result := must(engine.Analyze(ctx, request))
	fmt.Println("settings:", result.Domain, result.Backward, result.Trees, "files:", len(result.Program.Files()))

	join := result.Program.Modules()[0].Predicates[0]
	for reach, i := range result.Visits(join.PredicateID) {
		visit := reach.Visits[i]
		success := visit.Variant.Success()
		fmt.Println(join.Key, "from", visit.Entry.Text, "kinds:", visit.Entry.Kind, visit.Variant.Kind, "facts:",
			success.Ground(0), success.Ground(1), success.Linear(2), success.MayShare(1, 2), success.Describe().Groups)
		run := visit.Variant.Runs[len(visit.Variant.Runs)-1]
		if clause := result.Clause(visit.Variant, run); clause.Body != nil {
			for _, step := range run.Trace() {
				fmt.Println("step of kind", step.Kind, "at", clause.Find(step.Goal).Name, "calls", step.Callee.Name)
			}
		}
	}

	operators := must(domains.New("shlin-omega", domains.Options{Rational: true, Bound: 2})).Operators()
	state := operators.Fresh(operators.Build(2, result.Reaches[0].Entries[0].Variant.Success().Describe()), nil)
	fmt.Println("ground:", state.Ground(1), operators.MakeGround(state, []uint64{1}).Ground(1))
	for _, name := range domains.Names() {
		fmt.Println("domain", name)
	}
	fmt.Println("status with no shutdown:", lsp.Serve(ctx, strings.NewReader(""), io.Discard, io.Discard, "test"))
	printSurface()
}
