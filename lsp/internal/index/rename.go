package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Renameable returns the name at offset, or why it cannot be given any other.
func (ix *Index) Renameable(path string, offset int) (syntax.Span, error) {
	s := ix.scan(path)
	occurrences := variableAt(s.file, offset)
	if i := slices.IndexFunc(occurrences, func(v *syntax.Term) bool { return v.Contains(offset) }); i >= 0 {
		return occurrences[i].Span, nil
	}
	references := s.at(offset)
	if len(references) == 0 {
		if slices.ContainsFunc(s.file.Errors, func(e syntax.Error) bool { return e.Lost.Contains(offset) }) {
			return syntax.Span{}, errors.New("this clause has a syntax error; mend that first")
		}
		return syntax.Span{}, errors.New("only a variable or the name of a predicate can be renamed")
	}
	for _, ref := range references {
		if ref.term.Name != ref.Name {
			return syntax.Span{}, fmt.Errorf("%s is the name under which %s is imported; rename that at its definition", ref.term.Name, ix.indicator(ref.Symbol))
		}
	}
	return references[0].Span, ix.checkOwnership(symbolsOf(references))
}

// Rename returns, by path, the edits that give the variable or predicate at offset another name. Where
// that could change what the program means, the error says why.
func (ix *Index) Rename(ctx context.Context, path string, offset int, written string) (map[string][]diagnostic.Edit, error) {
	if _, err := ix.Renameable(path, offset); err != nil {
		return nil, err
	}
	s := ix.scan(path)
	written = strings.TrimSpace(written)
	tokens := slices.Collect(syntax.Tokens(written, s.file.Options))
	name := syntax.Token{Kind: syntax.TokenInvalid}
	if len(tokens) == 1 {
		name = tokens[0]
	}
	if occurrences := variableAt(s.file, offset); occurrences != nil {
		if name.Kind != syntax.TokenVariable {
			return nil, fmt.Errorf("%q is not a variable's name, which starts with a capital letter or _", written)
		}
		edits, err := renameVariable(sentenceAt(s.file, offset), occurrences, written)
		return map[string][]diagnostic.Edit{path: edits}, err
	}
	if name.Kind != syntax.TokenName {
		return nil, fmt.Errorf("%q is not a predicate's name, which starts with a small letter or is in single quotes", written)
	}
	symbols, _, err := ix.family(ctx, symbolsOf(s.at(offset)))
	if err != nil {
		return nil, err
	}
	r := &renaming{Index: ix, symbols: symbols, old: s.at(offset)[0].Key, name: name.Name}
	if r.name == r.old.Name {
		return nil, nil
	}
	if err := r.check(ctx); err != nil {
		return nil, err
	}
	return r.edits(), nil
}

func renameVariable(sentence *syntax.Sentence, occurrences []*syntax.Term, name string) (edits []diagnostic.Edit, err error) {
	switch {
	case name == "_" && len(occurrences) > 1:
		return nil, errors.New("each _ is a variable of its own, so the occurrences would no longer be one variable")
	case name != "_" && name != occurrences[0].Name && slices.Contains(sentence.Variables, name):
		return nil, fmt.Errorf("this clause already has a variable %s, and the two would become one", name)
	}
	sentence.Term.Walk(func(t *syntax.Term) bool {
		if t.Name == syntax.QuasiQuotation {
			err = errors.New("this clause has a quasi-quotation, whose text may use its variables by name")
		}
		return err == nil
	})
	for _, occurrence := range occurrences {
		edits = append(edits, diagnostic.Edit{Span: occurrence.Span, Text: name})
	}
	return edits, err
}

// renaming is the change of one predicate's name.
type renaming struct {
	*Index
	symbols map[Symbol]bool
	old     program.Key
	name    string
	// scans holds the files of the programs that the predicate is part of.
	scans []*scan
}

func sorted(symbols map[Symbol]bool) []Symbol {
	return slices.SortedFunc(maps.Keys(symbols), func(a, b Symbol) int {
		return cmp.Or(cmp.Compare(a.Module, b.Module), cmp.Compare(a.Library, b.Library), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Arity, b.Arity))
	})
}

// changes reports whether the renaming rewrites a reference. The name that an import gives stays.
func (r *renaming) changes(ref reference) bool {
	return r.symbols[ref.Symbol] && ref.term.Name == r.old.Name
}

func (r *renaming) edits() map[string][]diagnostic.Edit {
	text := syntax.QuoteAtom(r.name)
	if !isWord(text) && !strings.HasPrefix(text, "'") {
		// Bare symbols would run into those beside them, as in +++/2.
		text = "'" + strings.ReplaceAll(text, `\`, `\\`) + "'"
	}
	byPath := map[string][]diagnostic.Edit{}
	add := func(path string, span syntax.Span) {
		byPath[path] = append(byPath[path], diagnostic.Edit{Span: span, Text: text})
	}
	for _, s := range r.scans {
		for _, ref := range s.references {
			if r.changes(ref) {
				add(s.file.Path, ref.Span)
			}
		}
	}
	for symbol := range r.symbols {
		if p := r.predicate(symbol); p != nil {
			for _, place := range r.modeLines(p) {
				add(place.Path, place.Span)
			}
		}
	}
	for path, edits := range byPath {
		slices.SortFunc(edits, func(a, b diagnostic.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		byPath[path] = slices.Compact(edits)
	}
	return byPath
}

// modeLines finds p's name at the start of its PlDoc mode lines.
func (r *renaming) modeLines(p *program.Predicate) (places []Location) {
	written := syntax.QuoteAtom(p.Name)
	for _, mode := range p.Modes {
		if file := r.program.File(mode.Path); file != nil && strings.HasPrefix(file.Text[mode.Span.Start:], written) {
			places = append(places, Location{mode.Path, syntax.Span{Start: mode.Span.Start, End: mode.Span.Start + int32(len(written))}})
		}
	}
	return places
}
