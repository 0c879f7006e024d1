package main

import (
	"fmt"
	"reflect"
	"strings"

	"prolog-shlsp/analysis"
	"prolog-shlsp/domains"
	"prolog-shlsp/lsp"
	"prolog-shlsp/workspace"
)

// printSurface prints each function, and each field and method that can be reached from one, with its type.
func printSurface() {
	for name, function := range map[string]any{
		"analysis.New": analysis.New, "domains.Names": domains.Names, "domains.New": domains.New, "lsp.Serve": lsp.Serve,
		"workspace.New": workspace.New, "workspace.Entries": workspace.Entries,
	} {
		member(name, reflect.TypeOf(function))
	}
}

var seen = map[reflect.Type]bool{}

func member(name string, t reflect.Type) {
	fmt.Println(name, t)
	visit(t)
}

func visit(t reflect.Type) {
	if seen[t] {
		return
	}
	seen[t] = true
	if strings.HasPrefix(t.PkgPath(), "prolog-shlsp/") {
		fmt.Println(t, "is", t.Kind())
		withMethods := reflect.PointerTo(t)
		if t.Kind() == reflect.Interface {
			withMethods = t
		}
		for method := range withMethods.Methods() {
			if method.IsExported() {
				member(t.String()+"."+method.Name, method.Type)
			}
		}
	} else if t.PkgPath() != "" && t.Kind() != reflect.Func {
		return
	}
	switch t.Kind() {
	case reflect.Map:
		visit(t.Key())
		visit(t.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Array:
		visit(t.Elem())
	case reflect.Struct:
		for _, field := range reflect.VisibleFields(t) {
			if field.IsExported() {
				member(t.String()+"."+field.Name, field.Type)
			}
		}
	case reflect.Func:
		for in := range t.Ins() {
			visit(in)
		}
		for out := range t.Outs() {
			visit(out)
		}
	}
}
