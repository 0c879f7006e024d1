// Package index finds the names in a program's text and what they mean, for navigation, completion and
// renaming. It reads the clauses as they are written, and needs no analysis.
package index

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Index is the names of one program. It reads a file when first asked about it, and is safe for
// concurrent use. Offsets and spans are bytes of a File's Text.
type Index struct {
	program program.Program
	names   goals.Names
	// scans holds a func() *scan for each path.
	scans sync.Map
}

// New returns the index of a program, at no cost.
func New(p program.Program) *Index { return &Index{program: p, names: names{goals.In(p)}} }

// Location is a place in a file.
type Location struct {
	Path string
	Span syntax.Span
}

// Symbol is a predicate. One of the workspace, or one that nothing defines, has a Module; one of a
// library has a Library; a built-in has neither.
type Symbol struct {
	Module  program.ModuleID
	Library string
	program.Key
}

// undecided reports whether the Library is no library's name, but words for a place that is not known.
func (s Symbol) undecided() bool { return strings.Contains(s.Library, " ") }

func (s Symbol) origin() string {
	if s.undecided() {
		return s.Library
	}
	return "library(" + s.Library + ")"
}

type role uint8

const (
	called   role = iota // run as a goal or closure
	defined              // the head of a clause
	declared             // in a declaration, or an export or import list
	stored               // handed to assert/1, clause/2 and their kin
)

// reference is a predicate's name in the text.
type reference struct {
	syntax.Span
	Symbol
	role role
	// from is the module in which it was looked up.
	from     program.ModuleID
	term     *syntax.Term
	sentence *syntax.Sentence
	// doubtful is set if the term may also serve as data.
	doubtful bool
}

// isOperator reports whether the name is written as an operator, which a translated non-terminal no longer says.
func (r reference) isOperator(text string) bool {
	return r.Span != r.term.Span && !strings.HasPrefix(text[r.End:], "(")
}

// scan is what one file's text refers to.
type scan struct {
	file  *program.File
	loads []program.Load
	// references is in text order. A file that is loaded into several modules has one for each.
	references []reference
	modules    []syntax.Span
	// blind holds the goals that may run a term that is only known at run time.
	blind []syntax.Span
	// naming holds the goals that may make new atoms.
	naming []*syntax.Term
}

func (ix *Index) scan(path string) *scan {
	once, known := ix.scans.Load(path)
	if !known {
		once, _ = ix.scans.LoadOrStore(path, sync.OnceValue(func() *scan {
			found := ix.scanFile(cmp.Or(ix.program.File(path), &program.File{Path: path}))
			slices.SortStableFunc(found.references, func(a, b reference) int { return cmp.Compare(a.Start, b.Start) })
			return found
		}))
	}
	return once.(func() *scan)()
}

// at returns the references of the name that has the cursor on it or, failing that, just after it.
func (s *scan) at(offset int) []reference {
	end := sort.Search(len(s.references), func(i int) bool { return int(s.references[i].Start) > offset })
	start := end
	for start > 0 && s.references[start-1].Span == s.references[end-1].Span && s.references[end-1].Contains(offset) {
		start--
	}
	return s.references[start:end]
}

// within returns the references that start in a span.
func (s *scan) within(span syntax.Span) []reference {
	from := func(offset int32) int {
		return sort.Search(len(s.references), func(i int) bool { return s.references[i].Start >= offset })
	}
	return s.references[from(span.Start):from(span.End)]
}

// resolve finds what key means in a module.
func (ix *Index) resolve(from program.ModuleID, key program.Key) Symbol {
	return symbolFor(ix.names.Resolve(from, key), from, key)
}

func symbolFor(callee goals.Callee, from program.ModuleID, key program.Key) Symbol {
	switch {
	case callee.Builtin != nil:
		return Symbol{Library: cmp.Or(callee.Library, callee.Builtin.Library), Key: program.Key{Name: callee.Builtin.Name, Arity: key.Arity}}
	case callee.Predicate != nil && callee.Library == "":
		return symbolOf(callee.Predicate)
	case callee.Predicate != nil:
		return Symbol{Library: callee.Library, Key: callee.Predicate.Key}
	case callee.Library != "":
		return Symbol{Library: callee.Library, Key: key}
	}
	return Symbol{Module: from, Key: key}
}

func symbolOf(p *program.Predicate) Symbol { return Symbol{Module: p.Module, Key: p.Key} }

// predicate returns the definition of a symbol of the workspace, or nil.
func (ix *Index) predicate(symbol Symbol) *program.Predicate {
	if module := ix.program.Module(symbol.Module); module != nil {
		return module.ByKey[symbol.Key]
	}
	return nil
}

// source returns the definition of a symbol, which it may read from a library on disk, or nil.
func (ix *Index) source(from program.ModuleID, symbol Symbol) *program.Predicate {
	if symbol.Library == "" {
		return ix.predicate(symbol)
	}
	found := ix.program.Resolve(from, symbol.Key)
	if found.Library != symbol.Library {
		found = program.Resolution{Library: symbol.Library, Key: symbol.Key}
	}
	return ix.program.LibraryPredicate(found)
}

func (ix *Index) indicator(symbol Symbol) string {
	return Callee{Symbol: symbol, Name: syntax.QuoteAtom(symbol.Name), Callee: goals.Callee{Predicate: ix.predicate(symbol)}}.Indicator()
}

// sentenceAt returns the sentence that holds offset, or nil.
func sentenceAt(file *program.File, offset int) *syntax.Sentence {
	if i := sentencesUpTo(file, offset); i > 0 && file.Sentences[i-1].Contains(offset) {
		return file.Sentences[i-1]
	}
	return nil
}

// sentencesUpTo counts the sentences that start at or before offset.
func sentencesUpTo(file *program.File, offset int) int {
	return sort.Search(len(file.Sentences), func(i int) bool { return int(file.Sentences[i].Start) > offset })
}

// variableAt returns each occurrence of the variable at offset, in text order.
func variableAt(file *program.File, offset int) (occurrences []*syntax.Term) {
	sentence := sentenceAt(file, offset)
	if sentence == nil {
		return nil
	}
	all := variables(sentence.Term)
	i := slices.IndexFunc(all, func(v *syntax.Term) bool { return v.Contains(offset) })
	if i < 0 {
		return nil
	}
	number := all[i].Var
	return slices.DeleteFunc(all, func(v *syntax.Term) bool { return v.Var != number })
}

// variables lists the occurrences of variables in text order, which a dict's arguments are not in.
func variables(term *syntax.Term) (all []*syntax.Term) {
	term.Walk(func(t *syntax.Term) bool {
		if t.Kind == syntax.Variable && t.Start < t.End {
			all = append(all, t)
		}
		return true
	})
	slices.SortFunc(all, func(a, b *syntax.Term) int { return cmp.Compare(a.Start, b.Start) })
	return all
}
