package builtins

import (
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func TestLookupReadsEveryPartOfALine(t *testing.T) {
	got := *Lookup("atom_concat", 3)
	got.Doc = ""
	want := Builtin{
		Name:       "atom_concat",
		Arguments:  []Argument{{"Start", Grounded, ""}, {"End", Grounded, ""}, {"Whole", Grounded, ""}},
		Protected:  true,
		Needs:      [][]int{{0, 2}, {1, 2}},
		MakesNames: true,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if b := Lookup("foldl", 4); b.Library != "apply" || b.Arguments[0] != (Argument{"Closure", Any, "3"}) || b.Doc == "" {
		t.Errorf("foldl/4 is %+v", b)
	}
	if b := Lookup("phrase", 2); b.Arguments[0] != (Argument{"Body", Any, "//"}) {
		t.Errorf("phrase/2 is %+v", b)
	}
	if b := Lookup("atom_concat", 4); b != nil {
		t.Errorf("atom_concat/4 is %+v", b)
	}
}

func TestNamedIsOrderedByArity(t *testing.T) {
	var arities []int
	for _, b := range Named("append") {
		arities = append(arities, len(b.Arguments))
	}
	if !reflect.DeepEqual(arities, []int{1, 2, 3}) {
		t.Errorf("append has the arities %v", arities)
	}
}

func TestABadTableIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"p #A\np Name":   `tables/t.txt:2: argument "Name" has no sign`,
		"p !":            "argument 1 has no sign",
		"p #A pure":      `unknown flag "pure"`,
		"p #A needs=1|2": "names no argument",
		"p #A\np\np ?B":  "p/1 has two lines",
	} {
		_, err := load(fstest.MapFS{"tables/t.txt": {Data: []byte(text)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		if _, err := load(tables); err != nil {
			b.Fatal(err)
		}
	}
}

func TestAutoloaded(t *testing.T) {
	if got := Autoloaded("rb_insert", 4); got != "rbtrees" {
		t.Errorf("rb_insert/4 comes from %q", got)
	}
	if got := Autoloaded("rb_insert", 9); got != "" {
		t.Errorf("rb_insert/9 comes from %q", got)
	}
}

func TestAllAutoloadedYieldsTheWholeTable(t *testing.T) {
	count := 0
	for name, arity := range AllAutoloaded() {
		if count++; Autoloaded(name, arity) == "" {
			t.Errorf("%s/%d has no library", name, arity)
		}
	}
	if want := len(strings.Fields(autoloadTable)) - strings.Count(autoloadTable, "\n"); count != want {
		t.Errorf("%d predicates of %d", count, want)
	}
}
