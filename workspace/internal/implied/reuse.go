package implied

import (
	"runtime"
	"sync"
	"weak"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/digest"
)

// written holds the clauses that some snapshot still has, by the hash of all that they were made from.
var written sync.Map

// Reuse returns the clause that write would, and spares the work if the program had it before an edit.
func Reuse(from digest.Sum, write func() *program.Clause) *program.Clause {
	if known, ok := written.Load(from); ok {
		if clause := known.(weak.Pointer[program.Clause]).Value(); clause != nil {
			return clause
		}
	}
	clause := write()
	if clause != nil {
		held := weak.Make(clause)
		written.Store(from, held)
		runtime.AddCleanup(clause, func(from digest.Sum) { written.CompareAndDelete(from, held) }, from)
	}
	return clause
}
