package models_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/internal/shapes"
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
open_values([a-_, b-_]).
anything(_).
anything(1).
wrap(X, f(X)).
twice(G, X, Y) :- call(G, X), call(G, Y).
word(a) --> [a].
`

// The real runs show that the models claim nothing false. These cases show that they claim enough.
// After the arrow, #X is ground, 1X linear, ?X unbound, X|Y are independent, and X:T is of the catalogue's type T.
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
open_values(L), member(K-_, L), last(L, P), nth1(_, L, Q) => K:atom P:pair(atom,any) Q:pair(atom,any)
open_values(L), append(L, [c-_], M), append(A, B, M), reverse(A, R) => M:list(pair(atom,any)) B:list(pair(atom,any)) R:list(pair(atom,any))
open_values(L), select(X, L, R), msort(R, S), pairs_keys(S, Ks) => X:pair(atom,any) Ks:list(atom) #Ks
known(L), pairs_values(L, Vs), sum_list(Vs, S), max_list(Vs, M), flatten([Vs, [[1]]], F) => S:integer M:integer F:list(integer)
known(L), keysort(L, S), group_pairs_by_key(S, G), transpose_pairs(L, T) => G:list(pair(atom,list(integer))) T:list(pair(integer,atom))
open_values(L), list_to_assoc(L, A), put_assoc(c, A, _, B), assoc_to_keys(B, Ks) => Ks:list(atom)
empty_assoc(E), put_assoc(a, E, 1, A), put_assoc(b, A, 2, B), get_assoc(a, B, V) => V:integer
list_to_ord_set([b, a], S), ord_add_element(S, c, T), ord_union(S, T, U), ord_subtract(U, S, D) => D:list(atom)
option(depth(D), [depth(1), out(_)]), option(width(W), [out(_)], 80) => D:integer W:integer
aggregate_all(count, entry(_, _), N), aggregate_all(set(K-_), entry(K, _), S) => N:integer S:list(pair(atom,any))
atom_codes(abc, Cs), atom_codes(A, Cs), atom_chars(A, Chars), atom_string(A, S) => Cs:list(integer) A:atom Chars:list(atom) S:string
atomic_list_concat(Parts, ',', 'a,b'), format(atom(A), '~w', [Parts]), sub_atom(A, 0, 1, _, B) => Parts:list(atom) A:atom B:atom
atom_codes('1 a', Cs), digits(Ds, Cs, R), blanks(R, Rest) => Ds:list(integer) Rest:list(integer)
read_line_to_string(user_input, Line) => Line:string|'end_of_file'
read(X), must_be(list(integer), X) => X:list(integer)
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
		if len(result.Faults) > 0 {
			t.Fatal(result.Faults)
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
	if name, written, ok := strings.Cut(claim, ":"); ok {
		wanted, err := builtins.ParseType(written)
		return err == nil && shapes.Includes(shapes.OfType(wanted, false), abstract.ShapeOf(s, slices.Index(variables, name)))
	}
	if a, b, ok := strings.Cut(claim, "|"); ok {
		return !s.MayShare(slices.Index(variables, a), slices.Index(variables, b))
	}
	holds := map[byte]func(int) bool{'#': s.Ground, '1': s.Linear, '?': s.Unbound}[claim[0]]
	return holds(slices.Index(variables, claim[1:]))
}
