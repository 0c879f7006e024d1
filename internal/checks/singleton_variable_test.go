package checks

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func randomBody(random *rand.Rand, depth int) string {
	names := []string{"X", "X", "Y", "Y", "Z", "_A", "_b", "__c", "_1", "_"}
	if depth == 0 || random.IntN(5) == 0 {
		return fmt.Sprintf("q(%s, %s)", names[random.IntN(len(names))], []string{"a", "a", "X", "Z"}[random.IntN(4)])
	}
	forms := []string{"(%s, %s)", "(%s, %s)", "(%s ; %s)", "(%s ; %s)", "(%s -> true ; %s)", `(\+ %s, %s)`, "(%s *-> %s)", "forall(%s, %s)"}
	return fmt.Sprintf(forms[random.IntN(len(forms))], randomBody(random, depth-1), randomBody(random, depth-1))
}

// Each clause must have the same variables warned of as in SWI-Prolog.
func TestSingletonsAsInSWIProlog(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lines := []string{"q(_, _)."}
	for i := range 1500 {
		form := []string{"p%d :- %s.", "p%d(X) :- %s.", "p%d(_A, Z) => %s.", "p%d --> [Y], {%s}.", ":- ignore((%d = 0, %s))."}[random.IntN(5)]
		lines = append(lines, fmt.Sprintf(form, i+1, randomBody(random, 3)))
	}
	o := openText(t, strings.Join(lines, "\n")).check()
	ours := map[string]bool{}
	for _, d := range o.all {
		if d.Code == "singleton-variable" {
			ours[o.lines(d)[0]+" "+strings.Fields(d.Message)[0]] = true
		}
	}

	path := o.Program.Files()[0].Path
	output, err := exec.Command("swipl", "-f", "none", "-g", "halt(0)", path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	theirs, line := map[string]bool{}, ""
	for _, match := range regexp.MustCompile(`(program\.pl:\d+):|Singleton.*: \[?([\w,]+)`).FindAllStringSubmatch(string(output), -1) {
		if match[1] != "" {
			line = match[1]
			continue
		}
		for name := range strings.SplitSeq(match[2], ",") {
			theirs[line+" "+name] = true
		}
	}
	if len(theirs) < 500 {
		t.Fatalf("SWI-Prolog gave only %d warnings", len(theirs))
	}
	for i, clause := range lines {
		for _, name := range []string{"X", "Y", "Z", "_A", "_b", "__c", "_1"} {
			if key := lineName(path, i+1) + " " + name; ours[key] != theirs[key] {
				t.Errorf("%s: we warn of %s: %v; SWI-Prolog: %v", clause, name, ours[key], theirs[key])
			}
		}
	}
}
