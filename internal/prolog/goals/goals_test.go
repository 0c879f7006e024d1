package goals_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace"
)

const helpers = `
:- use_module(library(apply), [maplist/2 as each]).
run(G) :- pass(G).
pass(G) :- call(G, 1).
log(G) :- print(G), call(G).
keep(_).
`

var kinds = map[goals.Kind]string{
	goals.And: "and", goals.Or: "or", goals.If: "if", goals.Not: "not", goals.Cut: "cut", goals.Qualified: "qualified",
	goals.Apply: "apply", goals.Lambda: "lambda", goals.Variable: "variable", goals.NotCallable: "junk",
}

func outline(g *goals.Goal) string {
	text := kinds[g.Kind]
	switch {
	case g.Builtin != nil:
		text = fmt.Sprintf("%s/%d", g.Builtin.Name, len(g.Builtin.Arguments))
	case g.Kind == goals.Call:
		text = g.Key().String()
	}
	if g.Doubtful {
		text += "?"
	}
	var parts []string
	for _, part := range g.Parts {
		parts = append(parts, outline(part))
	}
	if parts != nil {
		text += "(" + strings.Join(parts, " ") + ")"
	}
	return text
}

func TestTree(t *testing.T) {
	for body, want := range map[string]string{
		`a, (b -> c ; d), !`:                 "and(a/0 if(b/0 c/0 d/0) cut)",
		`(a ; \+ b ; 3)`:                     "or(a/0 or(not(b/0) junk))",
		`user:(a, M:b), keep(M)`:             "and(and(a/0 qualified(b/0)) keep/1)",
		`call(call(a, 1), 2)`:                "apply(apply(a/2))",
		`call(',', a, b)`:                    "apply(and(a/0 b/0))",
		`bagof(X, Y^a(X, Y), _)`:             "bagof/3(apply(a/2))",
		`each([X]>>a(X), _)`:                 "maplist/2(lambda(a/1))",
		`foldl([X]>>a(X), _, _, _)`:          "foldl/4(lambda(a/3))",
		`phrase((a, {b}), _)`:                "phrase/2(and(a/2 b/0 =/2))",
		`G = a(1), call(G, 2)`:               "and(=/2 apply(variable(a/2)))",
		`(G = a ; true), G`:                  "and(or(=/2 true/0) variable)",
		`G = call(G), G`:                     "and(=/2 variable(apply(variable(apply(variable(apply(variable(apply(variable)))))))))",
		`run(a), log(b), keep(c)`:            "and(run/1(a/1) log/1(b/0?) keep/1)",
		`Gs = [a, b], concurrent(2, Gs, [])`: "and(=/2 concurrent/3(a/0 b/0))",
		`apply(a(1), [2]), >>([X], b(X), 1)`: "and(apply/2(a/2) lambda(b/1))",
	} {
		path, files := filepath.Join(t.TempDir(), "p.pl"), workspace.New()
		files.SetOverlay(path, helpers+"p :- "+body+".\n")
		p, err := files.Snapshot(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		module := p.ModulesOf(path)[0]
		clause := module.ByKey[program.Key{Name: "p"}].Clauses[0]
		if got := outline(goals.Tree(goals.In(p), clause, module.ID)); got != want {
			t.Errorf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}
