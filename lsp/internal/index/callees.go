package index

import (
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Callee is a predicate that a name may stand for. It has a Predicate or a Builtin.
type Callee struct {
	Symbol Symbol
	// Name is what it is called here, as it must be written.
	Name string
	goals.Callee
}

// Indicator returns Name/Arity, or Name//Arity for grammar rules.
func (c Callee) Indicator() string {
	return c.Name + aritySuffix(c.Symbol.Arity, c.Predicate)
}

// aritySuffix is what follows the name in an indicator. The definition may be nil.
func aritySuffix(arity int, definition *program.Predicate) string {
	if definition != nil && definition.Grammar && arity >= 2 {
		return "//" + strconv.Itoa(arity-2)
	}
	return "/" + strconv.Itoa(arity)
}

// writeIndicator spells an indicator so that it can be read in file, whatever its operators.
func writeIndicator(file *program.File, key program.Key, definition *program.Predicate) string {
	name := syntax.QuoteAtom(key.Name)
	if isOperator(file, key.Name) || !isWord(name) && name[0] != '\'' {
		name = "(" + name + ")"
	}
	return name + aritySuffix(key.Arity, definition)
}

func isOperator(file *program.File, name string) bool {
	table := file.Options.Operators
	if table == nil {
		table = syntax.NewOptions(file.Options.Dialect).Operators
	}
	return table.IsOperator(name)
}

func (ix *Index) callee(from program.ModuleID, key program.Key) (Callee, bool) {
	meant := ix.names.Resolve(from, key)
	c := Callee{Symbol: symbolFor(meant, from, key), Name: syntax.QuoteAtom(key.Name), Callee: meant}
	return c, c.Predicate != nil || c.Builtin != nil
}

// sees reports whether a call would find the predicate. The catalogue also knows some that must be imported.
func (ix *Index) sees(file *program.File, from program.ModuleID, key program.Key) bool {
	meant := ix.names.Resolve(from, key)
	if b := meant.Builtin; b != nil && b.Library != "" && meant.Library == "" && file.Dialect == "swi" {
		return builtins.Autoloaded(key.Name, key.Arity) != ""
	}
	return meant.Known()
}

// callees lists the predicates with a name, by arity.
func (ix *Index) callees(from program.ModuleID, name string) (found []Callee) {
	// A library lists no arities, so each likely one is tried.
	arities := append([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, ix.program.Arities(from, name)...)
	slices.Sort(arities)
	for _, arity := range slices.Compact(arities) {
		if c, ok := ix.callee(from, program.Key{Name: name, Arity: arity}); ok {
			found = append(found, c)
		}
	}
	return found
}

func isWord(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsLetter(first)
}

// Call is a call whose arguments are being written.
type Call struct {
	Callees []Callee
	// Likeliest is an index into Callees, and Argument counts from 0.
	Likeliest, Argument int
}

// CallAround returns the innermost call of a known predicate that has offset among its arguments.
func (ix *Index) CallAround(path string, offset int) (Call, bool) {
	s := ix.scan(path)
	for _, open := range slices.Backward(ix.cursorAt(s.file, offset).frames) {
		if open.name.Name == "" {
			continue
		}
		call := Call{Callees: ix.callees(open.module, open.name.Name), Argument: open.argument}
		if len(call.Callees) == 0 {
			continue
		}
		call.Likeliest = slices.IndexFunc(call.Callees, func(c Callee) bool {
			return c.Symbol.Arity > open.argument && symbolsOf(s.at(int(open.name.Start)))[c.Symbol]
		})
		if call.Likeliest < 0 {
			call.Likeliest = max(0, slices.IndexFunc(call.Callees, func(c Callee) bool { return c.Symbol.Arity > open.argument }))
		}
		return call, true
	}
	return Call{}, false
}
