package checks

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/settings"
)

// marks maps each line that matches pattern to the pattern's group.
func (o outcome) marks(pattern string) map[string]string {
	found, mark := map[string]string{}, regexp.MustCompile(pattern)
	for _, file := range o.Program.Files() {
		for i, line := range strings.Split(file.Text, "\n") {
			if match := mark.FindStringSubmatch(line); match != nil {
				found[lineName(file.Path, i+1)] = match[1]
			}
		}
	}
	return found
}

// eachCase runs test on each file or folder at the top of each archive in testdata/cases.
func eachCase(t *testing.T, test func(*testing.T, *project)) {
	for _, path := range glob(t, "testdata/cases/*.txtar") {
		folder := t.TempDir()
		for _, file := range txtar.Parse([]byte(readFile(t, path))).Files {
			writeFile(t, filepath.Join(folder, file.Name), string(file.Data))
		}
		for _, root := range glob(t, filepath.Join(folder, "*")) {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+filepath.Base(root), func(t *testing.T) {
				test(t, openProject(t, root))
			})
		}
	}
}

// checkMarks wants exactly one diagnostic on each line marked `% SEVERITY: CODE`, no other above a hint,
// and some diagnostic that leads to each line marked `% related`.
func checkMarks(t *testing.T, o outcome) {
	t.Helper()
	wanted, related := o.marks(`% ((?:error|warning|information): [a-z-]+)`), o.marks(`% (related)$`)
	for _, d := range o.aboveHints() {
		lines := o.lines(d)
		t.Log(o.describe(d), lines[1:])
		if wanted[lines[0]] != d.Severity.String()+": "+d.Code {
			t.Errorf("unexpected %s", o.describe(d))
		}
		delete(wanted, lines[0])
		for _, line := range lines[1:] {
			delete(related, line)
		}
	}
	maps.Copy(wanted, related)
	for line, mark := range wanted {
		t.Errorf("%s: missing %s", line, mark)
	}
}

func TestCases(t *testing.T) {
	eachCase(t, func(t *testing.T, p *project) { checkMarks(t, p.check()) })
}

// A weaker domain may find less, but must not warn of anything that the default does not.
func TestOtherDomainsAddNoWarning(t *testing.T) {
	eachCase(t, func(t *testing.T, p *project) {
		for _, domain := range settings.Choices("domain")[1:] {
			p.settings.Domain = domain
			o := p.check()
			marked := o.marks(`% (?:error|warning|information): ([a-z-]+)`)
			for _, d := range o.all {
				if d.Severity <= diagnostic.Warning && marked[o.lines(d)[0]] != d.Code {
					t.Errorf("%s: unexpected %s", domain, o.describe(d))
				}
			}
		}
	})
}

// Each fix must remove its finding, and bring no warning of its own.
func TestFixes(t *testing.T) {
	offered := map[string]bool{}
	eachCase(t, func(t *testing.T, p *project) {
		before := p.check()
		count := func(o outcome, code string) (n int) {
			for _, d := range o.all {
				if d.Code == code || code == "" && d.Severity <= diagnostic.Warning {
					n++
				}
			}
			return n
		}
		for _, d := range before.all {
			if d.Code != "syntax-error" && (d.Fixes == nil || !strings.HasPrefix(d.Fixes[len(d.Fixes)-1].Title, "Ignore")) {
				t.Errorf("%s cannot be silenced", before.describe(d))
			}
			offered[d.Code] = offered[d.Code] || len(d.Fixes) > 1
			for _, fix := range d.Fixes {
				text := apply(before.Program.File(d.Path).Text, fix.Edits...)
				p.SetOverlay(d.Path, text)
				if after := p.check(); count(after, d.Code) >= count(before, d.Code) || count(after, "") > count(before, "") ||
					count(after, "syntax-error") > count(before, "syntax-error") {
					t.Errorf("%q does not mend %s:\n%s", fix.Title, before.describe(d), text)
				}
				p.CloseOverlay(d.Path)
			}
		}
	})
	for _, code := range []string{"cyclic-term", "lambda-variable", "free-variable", "singleton-variable", "unknown-predicate"} {
		if !offered[code] {
			t.Errorf("no repair is offered for %s", code)
		}
	}
}

func TestTextOfRepairs(t *testing.T) {
	for wrong, right := range map[string]string{
		"p(X) :- X = f(X).":                                "p(X) :- unify_with_occurs_check(X, f(X)).",
		"p(K, L) :- maplist([X]>>(X > K), L).":             "p(K, L) :- maplist({K}/[X]>>(X > K), L).",
		"p(J, K, L) :- maplist({J}/[X]>>(X > J+K), L).":    "p(J, K, L) :- maplist({J, K}/[X]>>(X > J+K), L).",
		"p(X) :- maplist([X]>>atom(X), X).":                "p(X) :- maplist([X1]>>atom(X1), X).",
		"p(M, L) :- bagof(X, member(X-_-_, M), L).":        "p(M, L) :- bagof(X, Any^Any1^member(X-Any-Any1, M), L).",
		"p(M, L) :- bagof(X, (member(X-Y, M), Y > 0), L).": "p(M, L) :- bagof(X, Y^(member(X-Y, M), Y > 0), L).",
		"p(M, L) :- bagof(X, lists:member(X-_Y, M), L).":   "p(M, L) :- bagof(X, Y^(lists:member(X-Y, M)), L).",
		"p(Spare).":               "p(_Spare).",
		"p(Spare, _Spare).":       "p(_, _Spare).",
		"p :- atom_lenght(a, _).": "p :- atom_length(a, _).",
		"p.\n  q :- nowhere.\n":   "p.\n  % shlsp: ignore unknown-predicate\n  q :- nowhere.\n",
		"p. q :- nowhere.":        "p. \n% shlsp: ignore unknown-predicate\nq :- nowhere.",
	} {
		found := openText(t, wrong).check().all
		if len(found) != 1 {
			t.Errorf("%s has %d diagnostics", wrong, len(found))
		} else if got := apply(wrong, found[0].Fixes[0].Edits...); got != right {
			t.Errorf("got %q, want %q", got, right)
		}
	}
}

// In these inputs, each `% expect: CODE` line needs a diagnostic on it or related to it, and each
// diagnostic above a hint must touch such a line.
func TestInputs(t *testing.T) {
	for _, root := range slices.Concat(glob(t, "testdata/findings/*"), glob(t, "testdata/reading/*")) {
		t.Run(filepath.Base(root), func(t *testing.T) {
			o := openProject(t, root).check()
			marked := o.marks(`% expect: ([a-z-]+)`)
			missing := maps.Clone(marked)
			for _, d := range o.aboveHints() {
				t.Log(o.describe(d))
				if !slices.ContainsFunc(o.lines(d), func(line string) bool { return marked[line] != "" }) {
					t.Errorf("unexpected %s", o.describe(d))
				}
				maps.DeleteFunc(missing, func(line, code string) bool { return code == d.Code && slices.Contains(o.lines(d), line) })
			}
			for line, code := range missing {
				t.Errorf("%s: missing %s", line, code)
			}
		})
	}
}

func TestRefusedFile(t *testing.T) {
	found := openText(t, "\x7fELF\x02\x01\x00\x00\x00\x00\x00\x00\x03").check().all
	if len(found) != 1 || found[0].Code != "file-refused" || found[0].Severity != diagnostic.Error {
		t.Errorf("got %v", found)
	}
}

func TestChosenSeverities(t *testing.T) {
	p := openText(t, "p(X, Spare) :- X = f(X).")
	if found := p.check().all; len(found) != 2 {
		t.Fatalf("got %v", found)
	}
	p.settings.Severity = map[string]string{"singleton-variable": "off", "cyclic-term": "error"}
	if found := p.check().all; len(found) != 1 || found[0].Code != "cyclic-term" || found[0].Severity != diagnostic.Error {
		t.Errorf("got %v", found)
	}
}

func TestGivenEntries(t *testing.T) {
	for entry, code := range map[string]string{
		"double(X, 4)": "unbound-argument", "same(X, f(X))": "cyclic-term", "double(2, Y)": "",
		"fill(A, B) with [[A,B]]": "aliased-arguments",
	} {
		p := openText(t, "double(X, Y) :- Y is 2 * X.\nsame(X, X).\nfill(A, B) :- set(A, B).\nset(1, 2).\n")
		p.settings.Entries = []string{entry}
		var got string
		for _, d := range p.check().aboveHints() {
			got += d.Code
		}
		if got != code {
			t.Errorf("%s gives %q, want %q", entry, got, code)
		}
	}
}

func TestOtherDialectsHaveBuiltinsOfTheirOwn(t *testing.T) {
	p := openText(t, "main :- vendor_extension(1).")
	p.settings.Dialect = "sicstus"
	if found := p.check().all; found != nil {
		t.Errorf("got %v", found)
	}
}

func TestMessagesStayOnOneLine(t *testing.T) {
	found := openText(t, "'a\\nb'(X, Y) :- Y is X.\nmain :- 'a\\nb'(\n_,\n1).\nother :- 'c\\nd'.").check().all
	if len(found) != 2 || strings.Contains(found[0].Message+found[1].Message, "\n") {
		t.Errorf("got %v", found)
	}
}

func TestAdvice(t *testing.T) {
	for text, advice := range map[string]string{
		"big(X) --> [X], X > 1.":                                    "put it in { }",
		"word --> [a].\nmain :- word([a]).":                         "call it through phrase/2",
		"join(A-B, B-C, A-C).\nj(R) :- L = [1|T]-T, join(L, L, R).": "L is unified with a term that contains L",
		"main :- E = X + 1, _ is E, X = 2.":                         "E holds an unbound variable",
		"main(N) :- N = N + 1.":                                     "N1 is N + 1",
	} {
		if found := openText(t, text).check().all; len(found) != 1 || !strings.Contains(found[0].Message, advice) {
			t.Errorf("%s gives %v", text, found)
		}
	}
}

func TestAdviceOnPrivatePredicate(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "util.pl"), ":- module(util, []).\nhidden.\n")
	writeFile(t, filepath.Join(folder, "main.pl"), ":- use_module(util).\nmain :- hidden.\n")
	if found := openProject(t, folder).check().all; len(found) != 1 || !strings.Contains(found[0].Message, "util.pl has one that it does not export") {
		t.Errorf("got %v", found)
	}
}
