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

// otherFunctions names those that other versions and systems have.
const otherFunctions = `log log2 cot acot acoth trunc plus succ cmpr maxr minr cmpflags trig trailing_zeros gamma realtime real_time infinite
max_integer min_integer max_tagged_integer min_tagged_integer maxint minint heapused # ++ -- >< atanh2 sgn fix log1p isqrt tgamma divmod`

var functionKeys = sync.OnceValue(func() map[nameAndArity]bool {
	keys := map[nameAndArity]bool{}
	for _, f := range Functions() {
		keys[nameAndArity{f.Name, len(f.Arguments)}] = true
	}
	for name := range strings.FieldsSeq(otherFunctions) {
		keys[nameAndArity{name, -1}] = true
	}
	return keys
})

// IsFunction reports whether arithmetic may evaluate a functor in some system.
func IsFunction(name string, arity int) bool {
	return functionKeys()[nameAndArity{name, arity}] || functionKeys()[nameAndArity{name, -1}]
}
