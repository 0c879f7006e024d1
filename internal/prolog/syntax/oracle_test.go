package syntax_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

// askOracle runs a goal of testdata/oracle.pl on lines of input, and returns the lines of its output.
func askOracle(t *testing.T, goal string, input []string) []string {
	t.Helper()
	command := exec.Command("swipl", "-f", "none", "-q", "-g", goal, "-t", "halt", "testdata/oracle.pl")
	command.Stdin = strings.NewReader(strings.Join(input, "\n") + "\n")
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("swipl: %v\n%s", err, &complaints)
	}
	return strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
}

// dump writes a term as testdata/oracle.pl does, without the writer that is under test.
func dump(t *syntax.Term) string {
	var out strings.Builder
	dumpTo(&out, t)
	return out.String()
}

func dumpTo(out *strings.Builder, t *syntax.Term) {
	switch t = t.Denoted(); {
	case t.Kind == syntax.Float && !strings.ContainsAny(t.Name, "IN"):
		value, _ := strconv.ParseFloat(t.Name, 64)
		fmt.Fprintf(out, "%.17e", value)
	case t.Kind == syntax.Text:
		out.WriteString(`"` + escaped(t.Name) + `"`)
	case !t.Callable():
		out.WriteString(escaped(t.Name))
	case t.Name == syntax.Dict:
		var pairs []string
		for pair := range slices.Chunk(t.Args[1:], 2) {
			pairs = append(pairs, dump(pair[1])+":"+dump(pair[0]))
		}
		slices.Sort(pairs)
		out.WriteString(dump(t.Args[0]) + "{" + strings.Join(pairs, " ") + "}")
	default:
		if t.Name == syntax.EmptyList {
			out.WriteString(t.Name)
		} else {
			out.WriteString("'" + escaped(syntax.PlainName(t.Name)) + "'")
		}
		if t.Kind == syntax.Atom {
			return
		}
		args := t.Args
		if t.Name == syntax.QuasiQuotation {
			args = args[:1]
		}
		out.WriteByte('(')
		for _, arg := range args {
			dumpTo(out, arg)
			out.WriteByte(' ')
		}
		out.WriteByte(')')
	}
}

func escaped(text string) string {
	var out strings.Builder
	for _, r := range text {
		if ' ' <= r && r <= '~' {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\%d;`, r)
		}
	}
	return out.String()
}

// oracleOptions has the operators that testdata/oracle.pl declares for texts.
func oracleOptions(t testing.TB) syntax.Options {
	return optionsWith(t, syntax.SWI, "200 xf xf", "200 yf yf", "200 fx fx", "200 yfx yfx", "700 xf late")
}

// optionsWith declares operators given as "priority type name".
func optionsWith(t testing.TB, dialect syntax.Dialect, operators ...string) syntax.Options {
	t.Helper()
	options := syntax.NewOptions(dialect)
	for _, declaration := range operators {
		fields := strings.Fields(declaration)
		priority, _ := strconv.Atoi(fields[0])
		if err := options.Operators.Add(priority, fields[1], fields[2]); err != nil {
			t.Fatal(err)
		}
	}
	return options
}

var fragments = strings.Fields(`a b f( g( X Y _ 1 23 0 2.5 ( ) ) ) [ ] ] { } , , | - - + * = \+ :- ^ ** : ; -> $ dynamic is mod
	xf yf fx yfx late '-' 'q' '[]' [] {} "s" 0'a 0' ' \ x e r _{a: t{ .k 1e 0x 16' Inf /* */ é Ä → ² '\x41\' ` + "`c`")

func randomText(random *rand.Rand) string {
	var text strings.Builder
	for range 1 + random.IntN(6) {
		text.WriteString(fragments[random.IntN(len(fragments))])
		if random.IntN(3) > 0 {
			text.WriteByte(' ')
		}
	}
	return text.String() + " ."
}

func TestRandomTextsReadAsInSWIProlog(t *testing.T) {
	random, options := rand.New(rand.NewPCG(1, 2)), oracleOptions(t)
	texts := make([]string, 60_000)
	for i := range texts {
		texts[i] = randomText(random)
	}
	answers := askOracle(t, "texts", texts)
	if len(answers) != len(texts) {
		t.Fatalf("%d answers for %d texts", len(answers), len(texts))
	}
	readable, onlyHere := 0, 0
	for i, text := range texts {
		sentence := syntax.NewReader(text, options).Next()
		switch {
		case answers[i] == "error":
			if sentence != nil {
				onlyHere++
			}
		case sentence == nil:
			t.Errorf("%s does not read; SWI-Prolog has %s", text, answers[i])
		case dump(sentence.Term) != answers[i]:
			t.Errorf("%s reads as %s; SWI-Prolog has %s", text, dump(sentence.Term), answers[i])
		default:
			readable++
		}
	}
	// We also accept a prefix operator as a left operand, as in dynamic/1.
	if readable < len(texts)/10 || onlyHere > readable/20 {
		t.Errorf("%d texts read in both, and %d only here", readable, onlyHere)
	}
}
