package shlsp_test

import (
	"context"
	"fmt"
	"log"

	"prolog-shlsp/shlsp"
)

func ExampleAnalyze() {
	report, err := shlsp.Analyze(context.Background(), shlsp.Config{
		Texts: map[string]string{"join.pl": `
join([], Back, Back).
join([X|Front], Back, [X|All]) :- join(Front, Back, All).
`},
		Settings: shlsp.Settings{Entries: []string{"join([1,2], Back, All)"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range report.Predicates {
		fmt.Printf("%s/%d at %s:%d\n", p.Name, p.Arity, p.File, p.Line)
		for i, argument := range p.Overall.Success {
			fmt.Println(i, "ground:", argument.Ground, "may share with:", argument.MayShare)
		}
	}
	// Output:
	// join/3 at join.pl:2
	// 0 ground: true may share with: []
	// 1 ground: false may share with: [2]
	// 2 ground: false may share with: [1]
}

func ExampleAnalyze_findings() {
	report, err := shlsp.Analyze(context.Background(), shlsp.Config{Paths: []string{"../examples/rota"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Findings {
		if f.Severity == "warning" {
			fmt.Printf("line %d: %s\n", f.Line, f.Code)
		}
	}
	// Output:
	// line 13: aliased-arguments
}

func ExampleSettings() {
	_, err := shlsp.Analyze(context.Background(), shlsp.Config{Paths: []string{"."}, Settings: shlsp.Settings{Trees: "tall"}})
	fmt.Println(err)
	// Output: trees cannot be "tall"; the valid values are finite, rational
}
