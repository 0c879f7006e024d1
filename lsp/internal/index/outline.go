package index

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// ItemKind tells what an Item is.
type ItemKind uint8

// The kinds of item.
const (
	PredicateItem ItemKind = iota
	ModuleItem
	// DirectivesItem stands for a file's directives as a caller.
	DirectivesItem
)

// Item is something with a name and a place.
type Item struct {
	Kind ItemKind
	// Name is as "append/3", and Container the name of its module.
	Name, Container string
	Symbol          Symbol
	// Location covers its clauses, and Selection the first name in them.
	Location
	Selection syntax.Span
	// Rank is the lower, the closer it matches a search.
	Rank int
}

func (ix *Index) item(symbol Symbol, place Location, selection syntax.Span) Item {
	item := Item{Name: ix.indicator(symbol), Container: symbol.Library, Symbol: symbol, Location: place, Selection: selection}
	if module := ix.program.Module(symbol.Module); module != nil {
		item.Container = module.Name
	}
	return item
}

// itemOf returns a predicate at its first clause.
func (ix *Index) itemOf(symbol Symbol, p *program.Predicate) Item {
	if len(p.Clauses) == 0 {
		return ix.item(symbol, Location{p.Path, p.Span}, p.Span)
	}
	first := p.Clauses[0]
	return ix.item(symbol, Location{first.Path, first.Source.Span}, ix.headName(first))
}

// Outline lists a file's module, each run of clauses of one predicate, and the predicates that it only declares.
func (ix *Index) Outline(path string) (items []Item) {
	s := ix.scan(path)
	continues := false
	for _, sentence := range s.file.Sentences {
		references := s.within(sentence.Span)
		if i := slices.IndexFunc(references, func(r reference) bool { return r.role == defined }); i >= 0 {
			if last := len(items) - 1; continues && items[last].Symbol == references[i].Symbol {
				items[last].Span.End = sentence.End
			} else {
				items = append(items, ix.item(references[i].Symbol, Location{path, sentence.Span}, references[i].Span))
			}
			continues = true
			continue
		}
		if goal := directiveOf(sentence); goal != nil && goal.Name == "module" && len(goal.Args) > 1 && goal.Args[0].Kind == syntax.Atom {
			name := goal.Args[0]
			items = append(items, Item{Kind: ModuleItem, Name: syntax.QuoteAtom(name.Name), Location: Location{path, sentence.Span}, Selection: name.Span})
			continues = false
		}
		for i, ref := range references {
			p := ix.predicate(ref.Symbol)
			if p != nil && len(p.Clauses) == 0 && p.Path == path && p.Span.Contains(int(ref.Start)) && (i == 0 || references[i-1].Span != ref.Span) {
				items, continues = append(items, ix.item(ref.Symbol, Location{path, ref.Span}, ref.Span)), false
			}
		}
	}
	return items
}

// Search lists up to limit predicates of the workspace whose module:name/arity has the letters of query
// in order, the closest matches first.
func (ix *Index) Search(query string, limit int) (items []Item) {
	type match struct {
		rank      int
		predicate *program.Predicate
	}
	var matches []match
	for _, module := range ix.program.Modules() {
		for _, p := range module.Predicates {
			name := ix.indicator(symbolOf(p))
			if strings.Contains(query, ":") {
				name = module.Name + ":" + name
			}
			if rank, ok := closeness(name, query); ok && p.Path != "" {
				matches = append(matches, match{rank, p})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.predicate.Name, b.predicate.Name))
	})
	seen := map[Location]bool{}
	for _, m := range matches {
		item := ix.itemOf(symbolOf(m.predicate), m.predicate)
		item.Rank = m.rank
		if place := (Location{item.Path, item.Selection}); !seen[place] && len(items) < limit {
			seen[place], items = true, append(items, item)
		}
	}
	return items
}

// closeness ranks how well name matches what was typed: 0 at its start, 1 inside it, 2 with gaps.
func closeness(name, typed string) (rank int, ok bool) {
	name, typed = strings.ToLower(name), strings.ToLower(typed)
	if at := strings.Index(name, typed); at >= 0 {
		return min(at, 1), true
	}
	for _, r := range typed {
		at := strings.IndexRune(name, r)
		if at < 0 && !unicode.IsSpace(r) {
			return 0, false
		} else if at >= 0 {
			_, size := utf8.DecodeRuneInString(name[at:])
			name = name[at+size:]
		}
	}
	return 2, true
}

// ItemAt returns the predicate named at offset, if it has source.
func (ix *Index) ItemAt(path string, offset int) (Item, bool) {
	for _, ref := range ix.scan(path).at(offset) {
		if p := ix.source(ref.from, ref.Symbol); p != nil {
			return ix.itemOf(ref.Symbol, p), true
		}
	}
	return Item{}, false
}

// Calls is an edge of the call graph: the item at its far end, and the calls, which are in the caller's file.
type Calls struct {
	Item
	Spans []syntax.Span
}

// edges gathers calls by item, in the order in which they are met.
type edges struct {
	calls  []Calls
	places map[Location]int
}

func (e *edges) add(item Item, span syntax.Span) {
	place := Location{item.Path, item.Selection}
	i, known := e.places[place]
	if !known {
		if e.places == nil {
			e.places = map[Location]int{}
		}
		i = len(e.calls)
		e.places[place], e.calls = i, append(e.calls, Calls{Item: item})
	}
	if spans := e.calls[i].Spans; len(spans) == 0 || spans[len(spans)-1] != span {
		e.calls[i].Spans = append(spans, span)
	}
}

// Callers lists the predicates and directives that call symbol.
func (ix *Index) Callers(ctx context.Context, symbol Symbol) ([]Calls, error) {
	symbols, scans, err := ix.family(ctx, map[Symbol]bool{symbol: true})
	var found edges
	for _, s := range scans {
		// A caller stands at the first of its clauses here that calls.
		callers := map[Symbol]Item{}
		for _, ref := range s.references {
			if !symbols[ref.Symbol] || ref.role != called || ref.sentence == nil {
				continue
			}
			place := Location{s.file.Path, ref.sentence.Span}
			caller := Item{Kind: DirectivesItem, Name: filepath.Base(s.file.Path), Location: place, Selection: place.Span}
			if head := s.within(ref.sentence.Span)[0]; head.role == defined {
				caller = ix.item(head.Symbol, place, head.Span)
			}
			if _, known := callers[caller.Symbol]; !known {
				callers[caller.Symbol] = caller
			}
			found.add(callers[caller.Symbol], ref.Span)
		}
	}
	return found.calls, err
}

// Callees lists what the clauses of symbol in one file call, where that has source. For the zero
// symbol, it is what the file's directives call.
func (ix *Index) Callees(symbol Symbol, path string) []Calls {
	s := ix.scan(path)
	var found edges
	for _, sentence := range s.file.Sentences {
		references := s.within(sentence.Span)
		isOwn := slices.ContainsFunc(references, func(r reference) bool { return r.role == defined && r.Symbol == symbol })
		if !isOwn && (symbol != Symbol{} || directiveOf(sentence) == nil) {
			continue
		}
		for _, ref := range references {
			if ref.role != called {
				continue
			}
			if p := ix.source(ref.from, ref.Symbol); p != nil {
				found.add(ix.itemOf(ref.Symbol, p), ref.Span)
			}
		}
	}
	return found.calls
}
