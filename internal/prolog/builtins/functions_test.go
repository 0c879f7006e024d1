package builtins

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestSWIPrologHasEachFunction(t *testing.T) {
	const goal = "forall((current_arithmetic_function(F), functor(F, N, A)), format('~w/~w~n', [N, A]))"
	output, err := exec.Command("swipl", "-g", goal, "-t", "halt").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range Functions() {
		if name := fmt.Sprint(f.Name, "/", len(f.Arguments)); !slices.Contains(strings.Fields(string(output)), name) || f.Doc == "" {
			t.Errorf("%s is unknown to SWI-Prolog, or has no sentence", name)
		}
	}
}
