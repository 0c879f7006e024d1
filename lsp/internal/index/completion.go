package index

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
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
	if c.Predicate != nil && c.Predicate.Grammar && c.Symbol.Arity >= 2 {
		return c.Name + "//" + strconv.Itoa(c.Symbol.Arity-2)
	}
	return c.Name + "/" + strconv.Itoa(c.Symbol.Arity)
}

func (ix *Index) callee(from program.ModuleID, key program.Key) (Callee, bool) {
	meant := ix.names.Resolve(from, key)
	c := Callee{Symbol: symbolFor(meant, from, key), Name: syntax.QuoteAtom(key.Name), Callee: meant}
	return c, c.Predicate != nil || c.Builtin != nil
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

// Completion is what may be written at a cursor.
type Completion struct {
	// Typed is the start of the word, which a choice replaces.
	Typed     syntax.Span
	Variables []string
	// Callees has the closest matches first, and the workspace's before the built-ins.
	Callees []Callee
	// More is set if some were left out.
	More bool
}

// Complete lists the variables of the clause, and up to limit predicates, that match the word at offset.
func (ix *Index) Complete(path string, offset, limit int) (found Completion) {
	file := ix.scan(path).file
	c := ix.cursorAt(file, offset)
	found.Typed = syntax.Span{Start: c.word.Start, End: int32(offset)}
	typed := file.Text[c.word.Start:offset]
	inWord := c.word.Kind == syntax.TokenVariable || c.word.Kind == syntax.TokenName && c.word.Flags&syntax.Quoted == 0
	if typed != "" && !inWord {
		return found
	}
	if typed == "" && c.qualifier == "" || c.word.Kind == syntax.TokenVariable {
		found.Variables = slices.DeleteFunc(c.variables, func(name string) bool {
			_, matches := closeness(name, typed)
			return !matches
		})
	}
	if typed == "" || c.word.Kind == syntax.TokenName {
		keys := ix.matchingKeys(c, typed, file.Dialect)
		found.More = len(keys) > limit || len(typed) < libraryPrefix
		for _, key := range keys[:min(len(keys), limit)] {
			if callee, ok := ix.callee(c.module, key); ok {
				found.Callees = append(found.Callees, callee)
			}
		}
	}
	return found
}

// libraryPrefix is how much of a name must be typed before libraries outside the catalogue are offered,
// since each of them has to be read.
const libraryPrefix = 3

// matchingKeys lists the names that mean something at the cursor and match what was typed, best first.
func (ix *Index) matchingKeys(c cursor, typed, dialect string) []program.Key {
	type match struct {
		key          program.Key
		rank, origin int
	}
	var matches []match
	seen := map[program.Key]bool{}
	consider := func(key program.Key, origin int, visible func() bool) {
		if rank, ok := closeness(key.Name, typed); ok && !seen[key] && visible() {
			seen[key], matches = true, append(matches, match{key, rank, origin})
		}
	}
	for _, module := range ix.program.Modules() {
		for _, p := range module.Predicates {
			consider(p.Key, 0, func() bool {
				// A head that is being typed is not yet a predicate to call.
				isTyped := len(p.Clauses) == 1 && p.Name == c.word.Name && p.Clauses[0].Source.Start == c.word.Start
				return !isTyped && ix.program.Resolve(c.module, p.Key).Predicate == p && (c.qualifier == "" || p.Module == c.module)
			})
		}
	}
	// These bring in the names that imports give, and the library predicates already in use.
	for _, ref := range ix.scan(c.path).references {
		consider(program.Key{Name: ref.term.Name, Arity: ref.Arity}, 1, func() bool {
			return c.qualifier == "" && ref.from == c.module && (ref.Library != "" || ref.term.Name != ref.Name)
		})
	}
	for _, b := range builtins.All() {
		consider(program.Key{Name: b.Name, Arity: len(b.Arguments)}, 2, func() bool {
			inDialect := len(b.Dialects) == 0 || slices.Contains(b.Dialects, dialect)
			return isWord(b.Name) && inDialect && (c.qualifier == "" || b.Library != "" && strings.HasSuffix("/"+b.Library, "/"+c.qualifier))
		})
	}
	if len(typed) >= libraryPrefix && c.qualifier == "" {
		for key := range ix.libraryKeys(c.path) {
			if strings.HasPrefix(key.Name, typed) {
				consider(key, 3, func() bool { return ix.program.Resolve(c.module, key).Library != "" })
			}
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.origin, b.origin), cmp.Compare(a.key.Name, b.key.Name), cmp.Compare(a.key.Arity, b.key.Arity))
	})
	keys := make([]program.Key, len(matches))
	for i, m := range matches {
		keys[i] = m.key
	}
	return keys
}

// libraryKeys yields the names that can be autoloaded, and the exports of the libraries that a file loads.
func (ix *Index) libraryKeys(path string) iter.Seq[program.Key] {
	return func(yield func(program.Key) bool) {
		for name, arity := range builtins.AllAutoloaded() {
			if !yield(program.Key{Name: name, Arity: arity}) {
				return
			}
		}
		for _, load := range ix.scan(path).loads {
			for _, key := range ix.program.LibraryExports(load.Library) {
				if !yield(key) {
					return
				}
			}
		}
	}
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
	for _, open := range slices.Backward(ix.cursorAt(s.file, offset).calls) {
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
