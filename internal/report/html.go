package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"sync"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string

	pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageSource)) })
)

type page struct {
	Title string
	Style template.CSS
	// Here is the hover of the goal or variable that the page was opened from.
	Here  document
	Index []anchor
	// Undrawn is set if some files are only summed up. Index then lists files, not predicates.
	Undrawn, Drawn bool
	Notes          document
	Parts          iter.Seq[part]
}

type anchor struct{ Anchor, Name string }

// A part of a page is one of: the start of a file, a predicate's summary, a clause with facts, other source, or
// all the summaries of a file that is not drawn.
type part struct {
	File    *anchor
	Card    *card
	Listing *listing
	Source  *row
	Cards   []*card
}

type card struct {
	anchor
	Line     int
	Overview document
	Ruler    *ruler
	Count    string
	Open     bool
	Patterns []patternRows
}

type patternRows struct {
	Caption, Groups phrase
	Rows            []row
}

type listing struct {
	Ruler *ruler
	Rows  []row
}

// A row is a piece of source with what holds after it.
type row struct {
	Line    int
	Text    string
	Drawing template.HTML
	Words   phrase
	Warning string
	Tooltip string
}

// WriteHTML writes the output of `analyze --format html`: one page on all of the files.
func (e *Explainer) WriteHTML(w io.Writer, paths Paths) error {
	e = e.whole()
	return e.writeFiles(w, page{}, e.result.Program.Files(), e.allPredicates(), paths)
}

// Details writes a page with all that is known at offset: about the goal or variable there, and about the predicate that
// is named there or whose clause it is. If there is no such predicate, or offset is negative, it draws the file.
func (e *Explainer) Details(w io.Writer, path string, offset int) error {
	var p page
	a, _ := e.explainAt(path, offset)
	if a.details != nil && !a.ofPredicate {
		p.Here = append(a.inBrief(), a.details()...)
	}
	if definition := e.predicateAt(path, offset); definition != nil {
		return e.writePredicatePage(w, p, definition)
	}
	file := e.result.Program.File(path)
	if file == nil {
		return fmt.Errorf("%s is not part of the workspace", path)
	}
	var predicates []*predicate
	for _, c := range e.source(path).clauses() {
		if c.opensPredicate() {
			predicates = append(predicates, e.predicate(c.definition))
		}
	}
	return e.writeFiles(w, p, []*program.File{file}, predicates, filepath.Base)
}

// drawnFiles picks the files whose clauses are drawn. A drawing is some fifty times the size of its source, so a
// large workspace gets only summaries.
func drawnFiles(files []*program.File) []*program.File {
	const maxBytes = 100 << 10
	requested := slices.DeleteFunc(slices.Clone(files), func(file *program.File) bool { return !file.Requested })
	for _, choice := range [][]*program.File{files, requested} {
		total := 0
		for _, file := range choice {
			total += len(file.Text)
		}
		if total <= maxBytes || len(choice) == 1 {
			return choice
		}
	}
	return nil
}

func (e *Explainer) writeFiles(w io.Writer, p page, files []*program.File, predicates []*predicate, paths Paths) error {
	if p.Title = plural(len(files), "file"); len(files) == 1 {
		p.Title = filepath.Base(files[0].Path)
	}
	drawn := drawnFiles(files)
	p.Drawn, p.Undrawn = len(drawn) > 0, len(drawn) < len(files)
	anchors, byPath := map[program.PredicateID]anchor{}, map[string][]*predicate{}
	for i, predicate := range predicates {
		own := anchor{fmt.Sprint("p", i+1), indicator(predicate.Predicate)}
		for _, id := range e.copiesOf(predicate.Predicate) {
			anchors[id] = own
		}
		if byPath[predicate.Path] = append(byPath[predicate.Path], predicate); len(predicate.Clauses) > 0 && !p.Undrawn {
			p.Index = append(p.Index, own)
		}
	}
	headings := make([]anchor, len(files))
	for i, file := range files {
		headings[i] = anchor{fmt.Sprint("f", i+1), paths.show(file.Path)}
	}
	if p.Undrawn {
		p.Index = headings
	}
	for _, paragraph := range e.preliminaries() {
		p.Notes.paragraph(paragraph)
	}
	p.Parts = func(yield func(part) bool) {
		for i, file := range files {
			parts := []part{{File: &headings[i]}}
			if slices.Contains(drawn, file) {
				parts = append(parts, e.fileParts(file, anchors, len(predicates))...)
			} else {
				var cards []*card
				for _, predicate := range byPath[file.Path] {
					cards = append(cards, e.summaryCard(predicate, anchors[predicate.PredicateID], len(predicates)))
				}
				parts = append(parts, part{Cards: cards})
			}
			for _, part := range parts {
				if !yield(part) {
					return
				}
			}
		}
	}
	return p.write(w)
}

func (e *Explainer) writePredicatePage(w io.Writer, p page, definition *program.Predicate) error {
	const maxClauses, maxPatterns = 200, 200
	predicate := e.predicate(definition)
	p.Title, p.Drawn = indicator(definition), true
	top := e.summaryCard(predicate, anchor{"p1", p.Title}, 1)
	top.Open = true
	parts := []part{{Card: e.withPatterns(top, predicate, maxPatterns)}}
	for _, written := range definition.Clauses[:min(len(definition.Clauses), maxClauses)] {
		s := e.source(written.Path)
		if c := s.clauseAt(int(written.Head.Start)); c != nil {
			parts = append(parts, part{Listing: e.listing(c)})
		}
	}
	if len(definition.Clauses) > maxClauses {
		p.Notes.paragraph(len(definition.Clauses)-maxClauses, " more clauses are not shown.")
	}
	if len(predicate.patterns) > 0 {
		p.Notes.paragraph(e.assumedOfBuiltins(definition.Module))
		e.explainBasis(&p.Notes, e.predicateBasis(predicate, definition.Path))
	}
	p.Parts = slices.Values(parts)
	return p.write(w)
}

func (p page) write(w io.Writer) error {
	p.Style = template.CSS(pageStyle)
	out := bufio.NewWriter(w)
	return cmp.Or(pageTemplate().Execute(out, p), out.Flush())
}

func (e *Explainer) fileParts(file *program.File, anchors map[program.PredicateID]anchor, among int) (parts []part) {
	const maxPatterns = 6
	s := e.source(file.Path)
	shown := int32(0)
	showUpTo := func(end int32) {
		if r := s.row(syntax.Span{Start: shown, End: end}); r.Text != "" {
			parts = append(parts, part{Source: &r})
		}
		shown = max(shown, end)
	}
	for _, c := range s.clauses() {
		if c.Source.Start < shown || c.owners == nil {
			continue
		}
		if c.opensPredicate() {
			showUpTo(commentsAbove(file, s, c.Source.Start))
			p := e.predicate(c.definition)
			parts = append(parts, part{Card: e.withPatterns(e.summaryCard(p, anchors[p.PredicateID], among), p, maxPatterns)})
		}
		if len(c.Source.Variables) > 0 && (c.definition != nil || c.Source.Term != nil && c.Source.Term.Is(":-", 1)) {
			showUpTo(c.Source.Start)
			parts = append(parts, part{Listing: e.listing(c)})
			shown = s.throughLine(c.Source.End, "")
		}
	}
	showUpTo(int32(len(s.text)))
	return parts
}

// summaryCard is for a page on so many predicates.
func (e *Explainer) summaryCard(p *predicate, name anchor, among int) *card {
	c := &card{anchor: name, Line: e.source(p.Path).line(p.Span.Start)}
	signatures, paragraphs := e.describe(p, among)
	c.Overview.prolog(signatures...)
	c.Overview.documentation(e.docOf(p.Predicate), shortDoc)
	for _, paragraph := range paragraphs {
		c.Overview.paragraph(paragraph)
	}
	return c
}

// withPatterns adds a drawing of each of the first patterns to a card.
func (e *Explainer) withPatterns(c *card, p *predicate, maxShown int) *card {
	c.Ruler, c.Count = newRuler(p.names), plural(len(p.patterns), "call pattern")
	columns := slices.Collect(abstract.Range(0, p.Arity).All())
	add := func(caption, groups phrase, states *change) {
		rows := []row{{Text: "on call", Drawing: c.Ruler.draw(&states.before, columns), Words: states.before.sentence()},
			{Text: "on success", Warning: neverSucceeds}}
		if states.after.reached() {
			rows[1] = row{Text: "on success", Drawing: c.Ruler.draw(&states.after, columns), Words: states.after.sentence()}
		}
		rows = slices.DeleteFunc(rows, func(r row) bool { return p.Arity == 0 && r.Warning == "" })
		c.Patterns = append(c.Patterns, patternRows{caption, groups, rows})
	}
	shown := p.patterns
	if len(shown) > maxShown {
		shown = shown[:maxShown-1]
		add(say("All ", len(p.patterns), " call patterns together; the first ", len(shown), " follow"), nil, p.overall())
	}
	for _, pattern := range shown {
		add(say("Called by ", e.callers(p, pattern.uses, p.Path).inFull()), p.groups(pattern), p.change(pattern.uses))
	}
	return c
}
