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
	"strings"
	"sync"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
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
	Index []link
	Notes document
	Parts iter.Seq[part]
}

type link struct{ Anchor, Name string }

// A part of a page is one of: the start of a file, a predicate's summary, a clause with facts, or other source.
type part struct {
	File    string
	Card    *card
	Listing *listing
	Source  *row
}

type card struct {
	link
	Signature string
	Ruler     *ruler
	Patterns  []patternRows
	Note      phrase
}

type patternRows struct {
	Caption phrase
	Rows    []row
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

// WriteHTML writes the output of `analyze --format html`: one page with all of the source.
func (e *Explainer) WriteHTML(w io.Writer, paths Paths) error {
	e = e.whole()
	return e.writeFiles(w, e.result.Program.Files(), e.allPredicates(), paths)
}

// PictureOfFile writes a page like WriteHTML's for one file.
func (e *Explainer) PictureOfFile(w io.Writer, path string) error {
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
	return e.writeFiles(w, []*program.File{file}, predicates, filepath.Base)
}

func (e *Explainer) writeFiles(w io.Writer, files []*program.File, predicates []*predicate, paths Paths) error {
	p := page{Title: plural(len(files), "file")}
	if len(files) == 1 {
		p.Title = filepath.Base(files[0].Path)
	}
	links := map[program.PredicateID]link{}
	var doubts facts.Doubt
	for i, predicate := range predicates {
		if len(predicate.Clauses) > 0 {
			p.Index = append(p.Index, link{fmt.Sprint("p", i+1), indicator(predicate.Predicate)})
			for _, id := range e.copiesOf(predicate.Predicate) {
				links[id] = p.Index[len(p.Index)-1]
			}
			doubts |= predicate.doubts()
		}
	}
	for _, paragraph := range e.preliminaries(doubts) {
		p.Notes.paragraph(paragraph)
	}
	p.Parts = func(yield func(part) bool) {
		for _, file := range files {
			for _, part := range e.fileParts(file, links, paths) {
				if !yield(part) {
					return
				}
			}
		}
	}
	return p.write(w)
}

// Picture writes a page like WriteHTML's for one predicate.
func (e *Explainer) Picture(w io.Writer, id program.PredicateID) error {
	definition := e.definition(id)
	if definition == nil {
		return fmt.Errorf("%s is not defined in the workspace", keyText(id.Key))
	}
	const maxClauses, maxPatterns = 200, 200
	predicate := e.predicate(definition)
	p := page{Title: indicator(definition)}
	parts := []part{{Card: e.card(predicate, link{"p1", p.Title}, maxPatterns)}}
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

func (e *Explainer) fileParts(file *program.File, links map[program.PredicateID]link, paths Paths) []part {
	const maxPatterns = 6
	s := e.source(file.Path)
	parts := []part{{File: paths.show(file.Path)}}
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
			parts = append(parts, part{Card: e.card(e.predicate(c.definition), links[c.definition.PredicateID], maxPatterns)})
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

// commentsAbove finds the start of the comments that introduce the clause at offset.
func commentsAbove(file *program.File, s *source, offset int32) int32 {
	i, _ := slices.BinarySearchFunc(file.Comments, offset, func(c syntax.Span, offset int32) int { return cmp.Compare(c.Start, offset) })
	// One blank line may stand before the clause, but none between the comments.
	for gap := 2; i > 0; i, gap = i-1, 1 {
		comment := file.Comments[i-1]
		if s.line(offset)-s.line(comment.End-1) > gap || s.lineSpan(comment.Start).Start != comment.Start ||
			strings.TrimSpace(s.slice(syntax.Span{Start: comment.End, End: offset})) != "" {
			break
		}
		offset = comment.Start
	}
	return offset
}

func (e *Explainer) card(p *predicate, name link, maxShown int) *card {
	c := &card{link: name, Ruler: newRuler(p.names)}
	if p.Arity > 0 {
		c.Signature = e.Signature(p.Predicate).Label
	}
	columns := slices.Collect(abstract.Range(0, p.Arity).All())
	add := func(caption phrase, states *change) {
		rows := []row{{Text: "on call", Drawing: c.Ruler.draw(&states.before, columns), Words: states.before.sentence()},
			{Text: "on success", Warning: "never succeeds"}}
		if states.after.reached() {
			rows[1] = row{Text: "on success", Drawing: c.Ruler.draw(&states.after, columns), Words: states.after.sentence()}
		}
		rows = slices.DeleteFunc(rows, func(r row) bool { return p.Arity == 0 && r.Warning == "" })
		c.Patterns = append(c.Patterns, patternRows{caption, rows})
	}
	shown := p.patterns
	if len(shown) > maxShown {
		shown = shown[:maxShown-1]
		add(say("All ", len(p.patterns), " call patterns together; the first ", len(shown), " follow"), p.overall())
	}
	for _, pattern := range shown {
		add(say("Called by ", e.callers(p, pattern.uses, p.Path)), p.change(pattern.uses))
	}
	if len(p.patterns) == 0 {
		c.Note = say("No entry reaches it.")
	} else if labels := lossLabels(p.doubts()); labels != nil {
		c.Note = say("Less precise through: ", joined(", ", labels...), ".")
	}
	return c
}
