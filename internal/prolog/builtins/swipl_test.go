package builtins

import (
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// declaration is what SWI-Prolog says about one of its predicates.
type declaration struct {
	library string
	iso     bool
	meta    []string
}

// declarations asks SWI-Prolog about its system predicates and the exports of some libraries.
// The keys are "library name/arity".
func declarations(t *testing.T, libraries []string) map[string]declaration {
	t.Helper()
	output, err := exec.Command("swipl", append([]string{"testdata/declarations.pl"}, libraries...)...).Output()
	if err != nil {
		t.Fatalf("swipl: %v", err)
	}
	found := map[string]declaration{}
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		found[fields[0]+" "+fields[1]] = declaration{fields[0], fields[2] == "iso", strings.Fields(fields[3])}
	}
	return found
}

func indicator(b *Builtin) string { return fmt.Sprintf("%s/%d", b.Name, len(b.Arguments)) }

// compiledInPlace holds what SWI-Prolog's compiler knows without a predicate behind it.
var compiledInPlace = []string{":/2", "|/2", "^/2", "call/9", "call/10", "otherwise/0"}

// notCalledAsDeclared holds the predicates whose declaration has a goal where none is called as it stands.
var notCalledAsDeclared = []string{"format_predicate/2"}

func TestCatalogueAgreesWithSWIProlog(t *testing.T) {
	var libraries []string
	for _, b := range All() {
		if b.Library != "" && !slices.Contains(libraries, b.Library) {
			libraries = append(libraries, b.Library)
		}
	}
	declared := declarations(t, libraries)
	for _, b := range All() {
		d, exists := declared[b.Library+" "+indicator(b)]
		switch {
		case b.Dialects != nil:
			if exists {
				t.Errorf("%s is marked for other systems, but SWI-Prolog has it", indicator(b))
			}
			continue
		case !exists && !slices.Contains(compiledInPlace, indicator(b)):
			t.Errorf("SWI-Prolog has no %s in %q", indicator(b), b.Library)
		case b.Protected != d.iso:
			t.Errorf("%s: Protected is %v", indicator(b), b.Protected)
		}
		for i, specifier := range d.meta {
			if _, err := strconv.Atoi(specifier); (err == nil || specifier == "^" || specifier == "//") &&
				b.Arguments[i].Meta != specifier && !slices.Contains(notCalledAsDeclared, indicator(b)) {
				t.Errorf("%s: argument %d is declared %s, not %q", indicator(b), i+1, specifier, b.Arguments[i].Meta)
			}
		}
	}
	for key, d := range declared {
		slash := strings.LastIndex(key, "/")
		arity, _ := strconv.Atoi(key[slash+1:])
		if name := key[len(d.library)+1 : slash]; d.library == "" && name[0] != '$' && Lookup(name, arity) == nil {
			t.Errorf("the catalogue lacks%s", key)
		}
	}
}
