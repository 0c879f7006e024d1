package workspace_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

var histories = flag.Int("histories", 12, "the number of seeds for random edits")

var (
	randomFiles = []string{"a.pl", "b.pl", "c.pl", "d.pl", "a.plt", "lib/a.pl", "lib/e.pl", "lib/deep/f.pl", "data.txt"}
	// In a line, F stands for a file, M for a module and P for a predicate.
	randomLines = strings.Split(`:- module(M, [P/1, P/1]).
:- module(M, [P/1, op(700, xfx, ===>)]).
:- use_module(F).
:- use_module(F).
:- use_module(F, [P/1, P/1 as P]).
:- use_module(F, except([P/1])).
:- use_module(library(F)).
:- use_module(alias(F)).
:- M:use_module(F).
:- M:consult(F).
:- reexport(F).
:- autoload(F).
:- ensure_loaded(F).
:- [F].
:- include(F).
:- import(M:P/1).
:- export(P/1).
:- export P/1.
:- import P/1 from F.
:- use_module(library(chr)).
:- use_module(library(clpfd)).
:- use_package(fsyntax).
:- op(700, xfx, ===>).
ops :- op(700, xfx, ===>).
:- ops.
:- op(0, xfx, user:(===>)).
:- set_prolog_flag(double_quotes, chars).
:- if(true).
:- if(fail).
:- if(exists_source(F)).
:- else.
:- endif.
:- begin_tests(t).
:- end_tests(t).
:- dynamic P/1.
:- multifile M:P/1.
:- mode P(+).
:- initialization(P(_)).
user:file_search_path(alias, lib).
term_expansion(P(X), P(X)).
user:term_expansion(X, Y) :- P(X), P(Y).
goal_expansion(P(X), P(X)).
test(t) :- P(_).
P(X) :- P(X), M:P(X).
P(X) :- P(X), M:P(X).
P(X) :- X #= 1, fd_domain(X, 1, 2).
P("text").
P(a ===> b).
P(X) <=> P(X).
M:P(X) :- P(X).
P(broken
%! P(++X) is det.
% shlsp: entry P(X)
use strict; my $x = 1;`, "\n")
	randomPredicates = []string{"p", "q", "r", "flatten_all", "is_set"}
	randomModules    = []string{"m", "n", "o", "user", "lists"}
)

// history is a workspace with all that a fresh one needs to be in the same state.
type history struct {
	*rand.Rand
	t        *testing.T
	root     string
	roots    []string
	settings settings.Settings
	overlays map[string]string
	live     *workspace.Workspace
}

func (h *history) pick(choices ...string) string { return choices[h.IntN(len(choices))] }

func (h *history) line() string {
	var line strings.Builder
	for _, c := range h.pick(randomLines...) {
		switch c {
		case 'F':
			line.WriteString(h.pick("a", "b", "c", "d", "e", "'../b'", "lib/a", "lib/e", "deep/f", "'data.txt'", "link"))
		case 'M':
			line.WriteString(h.pick(randomModules...))
		case 'P':
			line.WriteString(h.pick(randomPredicates...))
		default:
			line.WriteRune(c)
		}
	}
	return line.String() + "\n"
}

func (h *history) edited(path string) string {
	text, open := h.overlays[path]
	if !open {
		data, _ := os.ReadFile(path)
		text = string(data)
	}
	lines := slices.Collect(strings.Lines(text))
	for range 1 + h.IntN(2) {
		if len(lines) > 0 && h.IntN(10) < len(lines) {
			at := h.IntN(len(lines))
			lines = slices.Delete(lines, at, at+1)
		} else {
			lines = slices.Insert(lines, h.IntN(len(lines)+1), h.line())
		}
	}
	return strings.Join(lines, "")
}

func (h *history) change() {
	path, choice := filepath.Join(h.root, h.pick(randomFiles...)), h.IntN(40)
	switch {
	case choice < 16:
		h.overlays[path] = h.edited(path)
		h.live.SetOverlay(path, h.overlays[path])
	case choice < 30:
		writeFile(h.t, path, h.edited(path))
		h.live.Invalidate(path)
	case choice < 34:
		delete(h.overlays, path)
		h.live.CloseOverlay(path)
	case choice < 36:
		path = h.pick(path, path, path, filepath.Join(h.root, "lib"))
		check(h.t, os.RemoveAll(path))
		h.live.Invalidate(path)
	case choice < 37:
		link := filepath.Join(h.root, "link.pl")
		check(h.t, os.RemoveAll(link))
		check(h.t, os.Symlink(path, link))
		h.live.Invalidate(link)
	case choice < 38:
		h.roots = []string{h.pick(h.root, h.root, path, filepath.Join(h.root, "lib"))}
		h.live.SetRoots(h.roots...)
	default:
		h.settings = settings.Default()
		h.settings.Dialect, h.settings.Root = h.pick("swi", "swi", "swi", "iso", "ciao"), h.pick("", h.root)
		h.settings.Library = h.pick(settings.NoLibrary, settings.NoLibrary, "")
		h.settings.Exclude = []string{h.pick("lib", "b.pl", "nothing")}
		h.settings.Paths = map[string][]string{h.pick("alias", "library"): {h.pick("lib", ".")}}
		h.live.SetSettings(h.settings)
	}
}

func (h *history) fresh() program.Program {
	w := workspace.New()
	w.SetSettings(h.settings)
	w.SetRoots(h.roots...)
	for path, text := range h.overlays {
		w.SetOverlay(path, text)
	}
	return take(h.t, w)
}

// names writes out every answer about names, which may change only with some module's Scope.
func names(p program.Program) (scopes, answers string) {
	var out strings.Builder
	for _, module := range p.Modules() {
		scopes += fmt.Sprintln(module.ID, module.Scope)
		for _, name := range randomPredicates {
			r := p.Resolve(module.ID, program.Key{Name: name, Arity: 1})
			if fmt.Fprintln(&out, module.ID, name, r.Library, r.Key, p.Arities(module.ID, name)); r.Predicate != nil {
				fmt.Fprintln(&out, "  is", r.Predicate.Module)
			}
		}
		for _, name := range randomModules {
			fmt.Fprintln(&out, module.ID, name, p.Qualified(module.ID, name))
		}
	}
	return scopes, out.String()
}

// everything adds the positions and hashes that describe leaves out.
func everything(p program.Program, root string) []byte {
	scopes, answers := names(p)
	out := []byte(describe(p, root) + scopes + answers)
	for _, file := range p.Files() {
		out = fmt.Appendf(out, "%s %q %d %v\n", file.Path, file.Text, file.Options.Fingerprint(), file.Comments)
		for _, module := range p.ModulesOf(file.Path) {
			out = fmt.Appendln(out, "  in", module.ID)
		}
	}
	for _, module := range p.Modules() {
		for _, predicate := range module.Predicates {
			out = fmt.Appendln(out, predicate.PredicateID, predicate.Path, predicate.Span, predicate.Hash)
		}
	}
	return out
}

func TestEachSnapshotEqualsAFreshOne(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(*histories) {
		root := write(t, "")
		h := history{rand.New(rand.NewPCG(seed, 1)), t, root, []string{root}, settings.Default(), map[string]string{}, workspace.New()}
		h.settings.Library = settings.NoLibrary
		h.live.SetSettings(h.settings)
		h.live.SetRoots(root)
		previous := take(t, h.live)
		for step := range 120 {
			before := everything(previous, root)
			for range 1 + h.IntN(2) {
				h.change()
			}
			// A snapshot that is given up, at any point, must leave no trace.
			if h.IntN(4) == 0 {
				_, _ = h.live.Snapshot(&expiring{Context: t.Context(), expired: cancelled, looks: int64(h.IntN(60))})
			}
			got := take(t, h.live)
			if difference := diff.Diff("fresh", everything(h.fresh(), root), "got", everything(got, root)); difference != nil {
				t.Fatalf("seed %d, step %d:\n%s", seed, step, difference)
			}
			if difference := diff.Diff("was", before, "is", everything(previous, root)); difference != nil {
				t.Fatalf("seed %d, step %d: an old snapshot changed:\n%s", seed, step, difference)
			}
			oldScopes, oldAnswers := names(previous)
			if scopes, answers := names(got); scopes == oldScopes && answers != oldAnswers {
				t.Fatalf("seed %d, step %d: no scope changed:\n%s", seed, step, diff.Diff("was", []byte(oldAnswers), "is", []byte(answers)))
			}
			previous = got
		}
	}
}

// expiring is a context that is cancelled once it has been asked a number of times.
type expiring struct {
	context.Context
	expired context.Context
	looks   int64
}

func (e *expiring) Err() error {
	if atomic.AddInt64(&e.looks, -1) < 0 {
		return e.expired.Err()
	}
	return nil
}

func TestAnEditReadsOneFileAgain(t *testing.T) {
	root := write(t, `-- a.pl --
:- module(a, [p/1]).
:- use_module(b).
p(X) :- q(X).
-- b.pl --
:- module(b, [q/1]).
q(1).
r(1).
`)
	a, b := filepath.Join(root, "a.pl"), filepath.Join(root, "b.pl")
	w := workspace.New()
	w.SetRoots(root)
	first := take(t, w)
	if w.Invalidate(root); take(t, w) != first {
		t.Error("there is a new snapshot, though nothing changed")
	}
	for _, edit := range []struct {
		text      string
		sameHashQ bool
	}{
		{"% A comment.\n:- module(b, [q/1]).\n\nq( 1 ).\nr(1).\n", true},
		{":- module(b, [q/1]).\nq(1).\nr(2).\n", true},
		{":- module(b, [q/1, r/1]).\n:- use_module(library(lists)).\nq(2).\nr(1).\n", false},
	} {
		w.SetOverlay(b, edit.text)
		next := take(t, w)
		if next.File(a) != first.File(a) || next.ModulesOf(a)[0] != first.ModulesOf(a)[0] || next.File(b).Text != edit.text {
			t.Errorf("after %q, a.pl was read again or b.pl was not", edit.text)
		}
		if same := next.ModulesOf(b)[0].Predicates[0].Hash == first.ModulesOf(b)[0].Predicates[0].Hash; same != edit.sameHashQ {
			t.Errorf("after %q, q/1 has the same hash: %v", edit.text, same)
		}
	}
}

func TestALongSentenceDoesNotHoldUpCancelling(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	root := write(t, "-- a.pl --\nlist(["+repeated(500_000, "%d, ")+"end]).\n")
	w := workspace.New()
	w.SetRoots(root)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := w.Snapshot(&expiring{Context: t.Context(), expired: cancelled, looks: 40})
	runtime.ReadMemStats(&after)
	// The terms of the whole list take 64 MB.
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 32<<20 {
		t.Errorf("the snapshot gave %v after allocating %d bytes", err, allocated)
	}
}
