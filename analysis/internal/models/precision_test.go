package models_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// helpers gives goals terms whose structure they do not show.
const helpers = `
:- use_module(library(clpfd)).
:- use_module(library(dcg/basics)).
:- use_module(library(http/html_write)).
:- use_module(library(http/json)).
:- meta_predicate twice(1, ?, ?).
known([a-1, b-2]).
distinct_variables([_-_, _-_]).
entry(a, 1).
anything(_).
anything(1).
wrap(X, f(X)).
twice(G, X, Y) :- call(G, X), call(G, Y).
word(a) --> [a].
`

// The real runs show that the models claim nothing false. These cases show that they claim enough.
// After the arrow, #X is ground, 1X linear, ?X unbound, and X|Y are independent.
const cases = `
anything(A), atom_codes(A, Cs) => #A #Cs
anything(Y), X is Y + 1 => #X #Y
length(L, N), L = [A, B] => #N 1L A|B
functor(T, f, 2), T = f(A, B) => 1T A|B
distinct_variables(L), msort(L, S) => 1L 1S
distinct_variables(L), msort(L, S), known(S) => #L
distinct_variables(L), sort(L, S) => 1L 1S
distinct_variables(L), sort(0, @>=, L, S) => 1L 1S
distinct_variables(L), predsort(compare, L, S) => 1L 1S
distinct_variables(L), term_variables(L, Vs) => 1L 1Vs
distinct_variables(L), copy_term(L, C) => 1C L|C
distinct_variables(L), L =.. U => 1L 1U
distinct_variables(L), append(A, B, L) => 1A 1B A|B
distinct_variables(L), select(X, L, R) => 1X 1R X|R
distinct_variables(L), reverse(L, R), nth1(I, R, X) => #I 1R 1X
distinct_variables(L), pairs_keys_values(L, Ks, Vs) => 1Ks 1Vs Ks|Vs
distinct_variables(L), list_to_assoc(L, A), get_assoc(a, A, V) => 1A 1V
distinct_variables(L), maplist(wrap, L, M) => 1L 1M
distinct_variables(L), exclude(var, L, M) => 1L 1M
distinct_variables(L), partition(var, L, A, B) => 1A 1B A|B
distinct_variables(L), numbervars(L, 0, N) => #L #N
known(L), list_to_assoc(L, A), put_assoc(c, A, 3, B), assoc_to_values(B, Vs) => #B #Vs
known(L), list_to_ord_set(L, S), ord_add_element(S, c, T), ord_subtract(T, S, D) => #T #D
known(L), foldl([X, A, [X|A]]>>true, L, [], R) => #R
known(L), maplist([K-V, V-K]>>true, L, R) => #R
known(L), option(a(X), L, 0) => #X
known(L), subtract(L, [a], R), flatten(R, F), sum_list(F, N) => #R #F #N
append(A, B, C), known(C) => #A #B
twice(entry(a), X, Y) => #X #Y
forall(entry(X, Y), write(X)) => ?X ?Y X|Y
catch(entry(X, Y), _, fail) => #X #Y
findall(X-Y, entry(X, Y), L) => #L ?X ?Y
setof(X, Y^entry(X, Y), L) => #L ?X ?Y
bagof(X, entry(X, Y), L) => #L #Y
aggregate_all(count, entry(X, _), N) => #N ?X
aggregate_all(sum(X), member(X, [_]), N) => #N ?X
aggregate_all(max(Y), entry(X, Y), N) => #N ?X ?Y
aggregate_all(max(Y, X), entry(X, Y), N) => #N ?X ?Y
aggregate_all(bag(X), entry(X, _), L) => #L ?X
aggregate(count, Y^entry(X, Y), N) => #N #X
setup_call_cleanup(open(f, read, S), read_line_to_codes(S, L), close(S)) => #S #L
phrase(( word(W), blanks, integer(N) ), [a], R) => #W #N #R
term_to_atom(f(X, Y), A) => #A ?X ?Y X|Y
format(atom(A), "~w", [X]), print(X) => #A ?X
with_output_to(string(S), write(X)) => #S ?X
assertion(var(X)), must_be(integer, N), debug(t, "~w", [X]) => ?X #N
dif(X, Y), entry(X, Y) => #X #Y
X #= 1 + 2 => #X
[X, Y] ins 0..1, X #< Y, label([X, Y]) => #X #Y
put_dict(b, t{a: 1}, 2, E), get_dict(K, E, V) => #E #K #V
atom_json_dict('{}', D, []) => 1D
concurrent_maplist(entry, [X], [Y]) => #X #Y
html(p(\word(a)), S0, S), X = Y => ?X ?Y
`

func load(t *testing.T, text string) program.Program {
	t.Helper()
	path := filepath.Join(t.TempDir(), "p.pl")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	w := workspace.New()
	w.SetRoots(path)
	loaded, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestModelsProveWhatTheModesAllow(t *testing.T) {
	loaded, engine := load(t, helpers), analysis.New()
	for line := range strings.Lines(strings.TrimSpace(cases)) {
		goal, claims, _ := strings.Cut(line, " => ")
		entries, err := workspace.Entries(loaded, []string{goal})
		if err != nil {
			t.Fatal(err)
		}
		result, err := engine.Analyze(t.Context(), analysis.Request{Program: loaded, Settings: settings.Default(), Entries: entries})
		if err != nil {
			t.Fatal(err)
		}
		entry := result.Reaches[0].Entries[0]
		for claim := range strings.FieldsSeq(claims) {
			if success := entry.Variant.Success(); success == nil || !proves(success, entry.Variables, claim) {
				t.Errorf("%s does not prove %s", goal, claim)
			}
		}
	}
}

func TestScriptMainGetsGroundArguments(t *testing.T) {
	loaded := load(t, ":- initialization(main, main).\nmain(Arguments) :- print(Arguments).\n")
	result, err := analysis.New().Analyze(t.Context(), analysis.Request{Program: loaded, Settings: settings.Default()})
	if err != nil {
		t.Fatal(err)
	}
	var ground []bool
	for _, visit := range result.Reaches[0].Visits {
		if visit.Variant.Predicate.Key.String() == "main/1" {
			ground = append(ground, visit.Variant.Call().Ground(0))
		}
	}
	if !slices.Equal(ground, []bool{true}) {
		t.Errorf("in the call patterns of main/1, the argument is ground: %v", ground)
	}
}

func proves(s abstract.State, variables []string, claim string) bool {
	if a, b, ok := strings.Cut(claim, "|"); ok {
		return !s.MayShare(slices.Index(variables, a), slices.Index(variables, b))
	}
	holds := map[byte]func(int) bool{'#': s.Ground, '1': s.Linear, '?': s.Unbound}[claim[0]]
	return holds(slices.Index(variables, claim[1:]))
}
