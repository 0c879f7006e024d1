package checks

import (
	"context"
	"fmt"
	"iter"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// screened leaves out the candidates that surely make no cyclic term. Few slips do, and to start SWI-Prolog
// for each one would be most of the test's time, so one process tries many.
func screened(t *testing.T, candidates []candidate) iter.Seq[candidate] {
	if candidates[0].code != "cyclic-term" {
		return slices.Values(candidates)
	}
	return func(yield func(candidate) bool) {
		for batch := range slices.Chunk(candidates, 40) {
			cleared := withoutCycle(t, batch)
			for i, c := range batch {
				if !slices.Contains(cleared, fmt.Sprint("cleared", i)) && !yield(c) {
					return
				}
			}
		}
	}
}

// withoutCycle prints clearedN for each candidate whose run ends without a cyclic binding.
func withoutCycle(t *testing.T, batch []candidate) []string {
	folder := t.TempDir()
	script := `try(Module, File, Limit) :-
		load_files(Module:File, []), set_prolog_flag(occurs_check, error),
		ignore(catch(with_output_to(string(_), call_with_inference_limit(Module:main, Limit, _)), Ball, true)),
		set_prolog_flag(occurs_check, false),
		( nonvar(Ball), Ball = error(occurs_check(_, _), _) -> true ; writeln(Module), flush_output ).
	`
	for i, c := range batch {
		path := writeFile(t, filepath.Join(folder, fmt.Sprint(i, ".pl")), apply(c.text, c.edits...))
		script += fmt.Sprintf(":- try(cleared%d, '%s', %d).\n", i, path, c.inferences)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	// If the process ends early, those that it has not cleared are run one by one.
	output, _ := exec.CommandContext(ctx, "swipl", "-f", "none", "--stack-limit=32m", "-g", "halt(0)", writeFile(t, filepath.Join(folder, "batch.pl"), script)).Output()
	return strings.Fields(string(output))
}
