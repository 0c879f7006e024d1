package builtins

import (
	_ "embed"
	"strings"
	"sync"
)

// Function is something that arithmetic evaluates.
type Function struct {
	Name      string
	Arguments []string
	// ISO is set if the standard has it, and so every dialect.
	ISO bool
	Doc string
}

// A line of functionTable has a name, the names of the arguments, perhaps "iso", and after " % " a sentence.
//
//go:embed functions.txt
var functionTable string

// Functions lists those of SWI-Prolog 9.0. Other versions and systems have more. The caller must not change the list.
var Functions = sync.OnceValue(func() (all []Function) {
	for line := range strings.Lines(functionTable) {
		head, doc, _ := strings.Cut(strings.TrimSpace(line), " % ")
		head, iso := strings.CutSuffix(head, " iso")
		words := strings.Fields(head)
		all = append(all, Function{Name: words[0], Arguments: words[1:], ISO: iso, Doc: doc})
	}
	return all
})
