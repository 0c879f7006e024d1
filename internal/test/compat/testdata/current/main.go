// This program names every type of the package shlsp, which it could not if one were internal.
package main

import (
	"context"
	"fmt"
	"log"
	"reflect"
	"strings"

	"prolog-shlsp/shlsp"
)

func main() {
	report, err := shlsp.Analyze(context.Background(), shlsp.Config{
		Texts:    map[string]string{"p.pl": "same(X, X).\nloop(X) :- X = f(X).\n"},
		Settings: shlsp.Settings{Entries: []string{"same(a, Y)", "loop(Z)"}, Library: "none"},
	})
	if err != nil {
		log.Fatal(err)
	}
	var predicate shlsp.Predicate = report.Predicates[0]
	var pattern shlsp.Pattern = predicate.Patterns[0]
	var before, after shlsp.Argument = pattern.Call[1], pattern.Success[1]
	fmt.Println(predicate.Name, "unbound on call:", before.Unbound, "ground on success:", after.Ground)
	var finding shlsp.Finding = report.Findings[0]
	var start shlsp.Position = finding.Position
	var _ []shlsp.Related = finding.Related
	fmt.Println(start.File, start.Line, finding.Code)
	fmt.Println("internal types:", countInternal(reflect.TypeFor[shlsp.Config]())+countInternal(reflect.TypeFor[shlsp.Report]()))
}

func countInternal(t reflect.Type) (count int) {
	if strings.Contains(t.PkgPath(), "/internal/") {
		return 1
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return countInternal(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			count += countInternal(field.Type)
		}
	}
	return count
}
