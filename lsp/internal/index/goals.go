package index

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// walk notes what t refers to when it is used as u. It loops on the last argument, which may nest deeply.
func (w *walker) walk(t *syntax.Term, u use) {
	for t != nil && u.spec != "" {
		t, u = w.step(t, u)
	}
}

// step deals with all of t but the part that it returns.
func (w *walker) step(t *syntax.Term, u use) (*syntax.Term, use) {
	if t, u = w.unqualify(t, u); t == nil {
		return nil, u
	}
	switch {
	case t.Kind == syntax.Variable:
		w.variableUses = append(w.variableUses, variableUse{t, u})
	case !t.Callable() || t.Is(syntax.EmptyList, 0):
	case u.spec == clauseSpec:
		w.clause(t, u, stored)
	case u.spec == headSpec:
		w.head(t, u, 0, stored)
	case u.spec == indicatorSpec:
		w.indicators(t, u)
	case u.spec == goalsSpec || u.spec == optionsSpec:
		return w.element(t, u)
	case u.spec == "//":
		return w.grammarBody(t, u)
	case u.spec == "^":
		return t, u.as("0")
	default:
		extra, err := strconv.Atoi(u.spec)
		if err == nil {
			return w.closure(t, u, extra)
		}
		w.blind = append(w.blind, t.Span)
	}
	return nil, u
}

var goalOptions = []string{"setup", "cleanup", "condition", "forall", "true", "at_exit"}

func (w *walker) element(t *syntax.Term, u use) (*syntax.Term, use) {
	switch {
	case t.Is(syntax.ListCell, 2):
		if u.spec == goalsSpec || t.Args[0].Kind != syntax.Variable {
			w.walk(t.Args[0], u)
		}
		return t.Args[1], u
	case u.spec == goalsSpec:
		return t, u.as("0")
	case len(t.Args) == 1 && slices.Contains(goalOptions, t.Name):
		return t.Args[0], u.as("0")
	}
	return nil, u
}

func (w *walker) control(t *syntax.Term, u use) (*syntax.Term, use) {
	if len(t.Args) == 2 {
		w.walk(t.Args[0], u)
	}
	return t.Args[len(t.Args)-1], u
}

func (w *walker) grammarBody(t *syntax.Term, u use) (*syntax.Term, use) {
	switch {
	case t.IsControl():
		return w.control(t, u)
	case t.Is("{}", 1):
		return t.Args[0], u.as("0")
	case t.Is(syntax.ListCell, 2) || t.Is("{}", 0):
		return nil, u
	}
	return w.closure(t, u, 2)
}

// closure notes t as a goal with extra more arguments.
func (w *walker) closure(t *syntax.Term, u use, extra int) (*syntax.Term, use) {
	switch {
	case t.Is("!", 0):
		return nil, u
	case extra == 0 && t.IsControl():
		return w.control(t, u)
	}
	symbol := w.resolve(u.module, program.Key{Name: t.Name, Arity: len(t.Args) + extra})
	if body, left := lambda(t, extra); body != nil && w.predicate(symbol) == nil {
		return body, u.as(strconv.Itoa(left))
	}
	w.refer(t, symbol, called, u)
	uses := w.argumentUses(t, symbol, u.module)
	for i, argument := range uses {
		argument.doubtful = argument.doubtful || u.doubtful
		switch {
		case argument.spec == "":
		case i >= len(t.Args):
			// The goal comes from whoever calls the closure, as in maplist(call, Goals).
			w.blind = append(w.blind, t.Span)
		case i == len(uses)-1:
			return t.Args[i], argument
		default:
			w.walk(t.Args[i], argument)
		}
	}
	return nil, u
}

// lambda returns the body of a lambda of library(yall) or library(lambda), and how many of the extra
// arguments are left for it.
func lambda(t *syntax.Term, extra int) (body *syntax.Term, left int) {
	switch {
	case t.Is(">>", 2):
		parameters := t.Args[0]
		if parameters.Is("/", 2) {
			parameters = parameters.Args[1]
		}
		for ; parameters.Is(syntax.ListCell, 2); parameters = parameters.Args[1] {
			extra--
		}
		return t.Args[1], max(0, extra)
	case t.Is("^", 2):
		return t.Args[1], max(0, extra-1)
	case t.Is(`\`, 1), t.Is(`+\`, 2):
		return t.Args[len(t.Args)-1], extra
	}
	return nil, 0
}

// argumentUses tells how a call uses each argument.
func (w *walker) argumentUses(call *syntax.Term, symbol Symbol, from program.ModuleID) []use {
	if symbol.Arity == 0 {
		return nil
	}
	if own := w.predicate(symbol); own != nil {
		if w.probing && own == w.owner && own.Meta == nil {
			return w.recursiveUses(call)
		}
		return w.usesOf(own, from, w.depth)
	}
	builtin := builtins.Lookup(symbol.Name, symbol.Arity)
	if builtin == nil {
		if library := w.source(from, symbol); library != nil {
			return usesOfSpecs(library.Meta, from)
		}
		w.blind = append(w.blind, call.Span)
		return nil
	}
	if builtin.MakesNames {
		w.naming = append(w.naming, call)
	}
	if n := len(call.Args); builtin.Formats && n == symbol.Arity && strings.Contains(call.Args[n-2].Name, "~@") {
		w.blind = append(w.blind, call.Span)
	}
	return usesOfBuiltin(builtin, from)
}
