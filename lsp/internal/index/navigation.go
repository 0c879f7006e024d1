package index

import (
	"context"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Definition finds the first occurrence of the variable at offset, the first clause in each file of the
// predicate there, or the file that a load directive names there.
func (ix *Index) Definition(path string, offset int) (found []Location) {
	s := ix.scan(path)
	if occurrences := variableAt(s.file, offset); occurrences != nil {
		return []Location{{path, occurrences[0].Span}}
	}
	for _, ref := range s.at(offset) {
		found = ix.appendDefinitions(found, ix.source(ref.from, ref.Symbol))
	}
	if sentenceAt(s.file, offset) == nil {
		// The clause cannot be read just now, so the name is all there is to go by.
		if c := ix.cursorAt(s.file, offset); c.word.Kind == syntax.TokenName {
			for _, callee := range ix.callees(c.module, c.word.Name) {
				found = ix.appendDefinitions(found, ix.source(c.module, callee.Symbol))
			}
		}
	}
	for _, link := range ix.Links(path) {
		if link.Span.Contains(offset) {
			found = append(found, Location{Path: link.Path})
		}
	}
	return found
}

// Links lists the names in a file's loads, each with the Path of the file that it stands for.
func (ix *Index) Links(path string) (links []Location) {
	for _, load := range ix.scan(path).loads {
		if load.Library != "" {
			load.Path = ix.program.LibraryPath(load.Library)
		}
		if load.Path != "" {
			links = append(links, Location{load.Path, load.Spec.Span})
		}
	}
	return links
}

func (ix *Index) appendDefinitions(found []Location, p *program.Predicate) []Location {
	if p == nil {
		return found
	}
	add := func(place Location) {
		if !slices.Contains(found, place) {
			found = append(found, place)
		}
	}
	if len(p.Clauses) == 0 {
		add(Location{p.Path, p.Span})
	}
	for i, clause := range p.Clauses {
		if i == 0 || clause.Path != p.Clauses[i-1].Path {
			add(Location{clause.Path, ix.headName(clause)})
		}
	}
	return found
}

// headName returns where the name in a clause's head is written.
func (ix *Index) headName(clause *program.Clause) syntax.Span {
	head := ruleOf(clause.Source.Term.Unqualified()).head.Unqualified()
	if file := ix.program.File(clause.Path); file != nil {
		return syntax.FunctorSpan(file.Text, head)
	}
	return head.Span
}

// Occurrence is a place where a variable or predicate is named.
type Occurrence struct {
	Location
	// Defines is set at a clause's head, and at a variable's first occurrence.
	Defines bool
}

// Highlights finds the occurrences, in its own file, of what is at offset.
func (ix *Index) Highlights(path string, offset int) (found []Occurrence) {
	s := ix.scan(path)
	for i, variable := range variableAt(s.file, offset) {
		found = append(found, Occurrence{Location{path, variable.Span}, i == 0})
	}
	if found != nil {
		return found
	}
	return appendOccurrences(nil, s, symbolsOf(s.at(offset)))
}

// References finds the occurrences, in the whole workspace, of what is at offset.
func (ix *Index) References(ctx context.Context, path string, offset int) (found []Occurrence, err error) {
	s := ix.scan(path)
	if variableAt(s.file, offset) != nil {
		return ix.Highlights(path, offset), nil
	}
	symbols, scans, err := ix.family(ctx, symbolsOf(s.at(offset)))
	for _, s := range scans {
		found = appendOccurrences(found, s, symbols)
	}
	return found, err
}

func symbolsOf(references []reference) map[Symbol]bool {
	symbols := map[Symbol]bool{}
	for _, ref := range references {
		symbols[ref.Symbol] = true
	}
	return symbols
}

func appendOccurrences(found []Occurrence, s *scan, symbols map[Symbol]bool) []Occurrence {
	for _, ref := range s.references {
		place := Location{s.file.Path, ref.Span}
		if symbols[ref.Symbol] && (len(found) == 0 || found[len(found)-1].Location != place) {
			found = append(found, Occurrence{place, ref.role == defined})
		}
	}
	return found
}

// family adds to symbols those that share a name in the text with one of them, as they do in a file
// that unrelated scripts load. It also returns the files that may refer to them.
func (ix *Index) family(ctx context.Context, symbols map[Symbol]bool) (map[Symbol]bool, []*scan, error) {
	names := map[string]bool{}
	for symbol := range symbols {
		names[symbol.Name] = true
	}
	// An import may give a predicate another name, which further files may then use.
	for {
		size := len(symbols) + len(names)
		var scans []*scan
		for _, file := range ix.program.Files() {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			if !maySpell(file.Text, names) {
				continue
			}
			s := ix.scan(file.Path)
			scans = append(scans, s)
			for _, ref := range s.references {
				if !symbols[ref.Symbol] {
					continue
				}
				names[ref.term.Name] = true
				for _, twin := range s.at(int(ref.Start)) {
					symbols[twin.Symbol] = true
				}
			}
		}
		if len(symbols)+len(names) == size {
			return symbols, scans, nil
		}
	}
}

// maySpell reports whether text may hold one of the names. One that needs quotes may be spelled with escapes.
func maySpell(text string, names map[string]bool) bool {
	for name := range names {
		if strings.Contains(text, name) || syntax.QuoteAtom(name) != name {
			return true
		}
	}
	return false
}
