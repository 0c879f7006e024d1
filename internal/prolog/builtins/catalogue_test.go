package builtins

import (
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func TestLookupReadsEveryPartOfALine(t *testing.T) {
	all, err := appendTable(nil, "atom_concat #Start #End #Whole iso names needs=1|3 needs=2|3")
	if err != nil {
		t.Fatal(err)
	}
	got := *all[0]
	want := Builtin{
		Name:       "atom_concat",
		Arguments:  []Argument{{Name: "Start", Effect: Grounded}, {Name: "End", Effect: Grounded}, {Name: "Whole", Effect: Grounded}},
		Protected:  true,
		Needs:      [][]int{{0, 2}, {1, 2}},
		MakesNames: true,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if b := Lookup("foldl", 4); b.Library != "apply" || b.Arguments[0] != (Argument{Name: "Closure", Effect: Any, Meta: "3", Roles: Optional}) || b.Doc == "" {
		t.Errorf("foldl/4 is %+v", b)
	}
	if b := Lookup("phrase", 2); b.Arguments[0] != (Argument{Name: "Body", Effect: Any, Meta: "//"}) {
		t.Errorf("phrase/2 is %+v", b)
	}
	if b := Lookup("atom_concat", 4); b != nil {
		t.Errorf("atom_concat/4 is %+v", b)
	}
}

func TestTypesAreWrittenAsTheyAreRead(t *testing.T) {
	for _, text := range []string{"any", "list", "list(pair(any,atom|'[]'))", "'<'|'|'|integer"} {
		if parsed, err := ParseType(text); err != nil || parsed.String() != text {
			t.Errorf("%s is read as %v, %v", text, parsed, err)
		}
	}
	want := &Type{Name: Union, Args: []*Type{{Name: "pair", Args: []*Type{nil, {Name: "atom"}}}, {Name: "atom", Constant: true}}}
	if got, _ := ParseType("pair(any|float,atom)|'atom'"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRolesAndTraits(t *testing.T) {
	if Built != 1<<(len(roleNames)-1) || Wraps != 1<<(len(traitNames)-1) {
		t.Fatal("the names and the constants are out of step")
	}
	findall, assign := Lookup("findall", 4), Lookup("nb_setarg", 3)
	if findall.Position(Template) != 0 || findall.Position(Undone) != 1 || findall.Position(Collected) != 2 || findall.Arguments[3].Is(Sealed) {
		t.Errorf("findall/4 is %+v", findall)
	}
	if assign.Traits != Assigns|Lasts || assign.Position(Target) != 1 || findall.Does(Assigns) {
		t.Errorf("nb_setarg/3 is %+v", assign)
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
		"p #A:lst":       "there is no type lst/0",
		"p #A:list(atom": "a bracket is not closed",
		"p #A:'a":        "a quote is not closed",
		"p #A:atom)":     `")" follows it`,
		"p 0A{soon}":     `unknown role "soon"`,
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
