// Package source reads one file as its plan says, and sorts its sentences into clauses, directives and
// declarations. The result depends on the file's text and its plan alone.
package source

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/link"
)

// File is a file that has been read. It is immutable.
type File struct {
	*program.File
	Source *disk.Source
	Plan   *link.Plan
	// Items is in source order.
	Items []Item
	// Qualified holds the items that name a module once more, by that name.
	Qualified  map[string][]Item
	Expansions []*Expansion
	// reading is only kept once the file has been read again, as most never are.
	reading *syntax.Reading
}

// Item is what a sentence or comment adds to a module.
type Item struct {
	Kind Kind
	// Offset is where its sentence or comment starts.
	Offset int32
	// Module is the module that it names, or "" for the one that it is loaded into.
	Module string
	Key    program.Key
	Clause *program.Clause
	// Declaration is nil in a Clause or Directive.
	*Declaration
}

// Kind tells what an Item is.
type Kind uint8

// The kinds of item.
const (
	Clause Kind = iota
	GrammarRule
	Directive
	// Declared says something of the predicate Key.
	Declared
	Entry
	// Unseen says that the module has predicates that no source shows.
	Unseen
	// Expands says that Expansion applies from here on.
	Expands
	// Constraints says that the module has CHR rules.
	Constraints
	// Translated says that the package named in Key may give the module's clauses another meaning.
	Translated
	// Assumes says that the facts about the module rest on what Doc states.
	Assumes
)

// Declaration is what is said of a predicate apart from its clauses.
type Declaration struct {
	Span       syntax.Span
	Traits     Traits
	Meta       []string
	Aggregates []program.Aggregate
	Doc        string
	Modes      []program.Mode
	Entry      program.Entry
	Expansion  *Expansion
	// Implied stands for a clause that a directive makes.
	Implied *program.Clause
}

// Traits is a set of properties of a predicate.
type Traits uint16

// The traits. Those in Defining make a predicate exist.
const (
	Dynamic Traits = 1 << iota
	Multifile
	Discontiguous
	Tabled
	Generated
	Transparent
	Public
	Rewritten
	Hook
	Det

	Defining = Dynamic | Multifile | Discontiguous | Tabled | Generated
)

// Cut returns those of the file's items that lie in one piece of it.
func (f *File) Cut(items []Item, piece link.Piece) []Item {
	start := func(stage int) int {
		offsets := f.Source.Outline.Offsets
		switch {
		case stage == 0:
			return 0
		case stage > len(offsets):
			return len(items)
		}
		return sort.Search(len(items), func(i int) bool { return items[i].Offset >= offsets[stage-1] })
	}
	return items[start(piece.From):start(piece.To)]
}

// DirectiveOf returns the sentence of a step of the outline, or nil if that could not be read.
func (f *File) DirectiveOf(step int) *syntax.Sentence {
	i, found := slices.BinarySearchFunc(f.Sentences, f.Source.Outline.Offsets[step], func(s *syntax.Sentence, start int32) int {
		return cmp.Compare(s.Start, start)
	})
	if !found {
		return nil
	}
	return f.Sentences[i]
}

type reader struct {
	*File
	ctx context.Context
	// stage is that of the sentence being read, which starts at offset.
	stage  link.Stage
	offset int32
	// meta holds the file's own meta_predicate declarations so far.
	meta map[program.Key][]string
	// inClass is set inside an XPCE class, whose terms are not clauses.
	inClass bool
	// lost holds the errors that cost a clause, with those that are not reported.
	lost []syntax.Error
	// unreadCode holds the lost text that Prolog may well read and run, with operators that are unknown here.
	unreadCode []syntax.Span
	// examples is nil until isExample is first asked.
	examples []syntax.Span
	// defined is nil until defines is first asked.
	defined map[program.Key]bool
	// declaredUnknown names the declarations that run as goals, of predicates that the text does not show.
	declaredUnknown []string
}

func unread(source *disk.Source, plan *link.Plan) *File {
	last := plan.Stages[len(plan.Stages)-1].Options
	return &File{Source: source, Plan: plan, File: &program.File{
		Path: source.Path, Text: source.Text, Refusal: source.Refusal, Foreign: source.Foreign,
		Requested: plan.Requested, Dialect: last.Dialect.String(), Options: last,
		OptionsAt: func(offset int32) syntax.Options { return stageAt(source, plan, offset).Options },
	}}
}

// Read reads a file, taking what it can from its previous version, which may be nil. It returns nil if ctx is cancelled.
func Read(ctx context.Context, source *disk.Source, plan *link.Plan, previous *File) (file *File) {
	defer func() {
		if fault := recover(); fault == (cancelled{}) {
			file = nil
		} else if fault != nil {
			file = unread(source, plan)
			file.Refusal, file.Items = disk.Fault(fault), []Item{{Kind: Unseen}}
		}
	}()
	r := reader{File: unread(source, plan), ctx: ctx, meta: map[program.Key][]string{}}
	if source.Refusal != "" || source.Foreign {
		return r.File
	}
	r.parse(previous)
	r.Items = make([]Item, 0, len(r.Sentences)+min(len(r.Sentences)/2, len(r.Comments)+64))
	r.Clauses = make([]*program.Clause, 0, len(r.Sentences))
	for i, sentence := range r.Sentences {
		if i%checkInterval == 0 {
			r.stopIfCancelled()
		}
		if r.moveTo(sentence.Start); r.stage.Presence != link.Absent && !r.isExample(sentence.Start) {
			r.sentence(sentence)
		}
	}
	fromSentences := len(r.Items)
	r.notePassedTemplates()
	r.listNotFound()
	r.lostClauses()
	r.comments()
	r.merge(fromSentences)
	r.findExpansions()
	r.Qualified = map[string][]Item{}
	for _, item := range r.Items {
		if item.Module != "" {
			r.Qualified[item.Module] = append(r.Qualified[item.Module], item)
		}
	}
	slices.SortStableFunc(r.Errors, func(a, b syntax.Error) int { return cmp.Compare(a.Start, b.Start) })
	r.findLikelierDialect()
	return r.File
}

// checkInterval is the number of sentences between looks at the context.
const checkInterval = 256

// cancelled is the panic that ends a reading from any depth.
type cancelled struct{}

func (r *reader) stopIfCancelled() {
	if r.ctx.Err() != nil {
		panic(cancelled{})
	}
}

func (r *reader) newReader(options syntax.Options) *syntax.Reader {
	text := syntax.NewReader(r.Text, options)
	text.Poll(r.stopIfCancelled)
	return text
}

func (r *reader) parse(previous *File) {
	text := r.newReader(r.stageAt(-1).Options)
	if previous != nil {
		r.reading, r.Sentences = text.Reuse(previous.reading), make([]*syntax.Sentence, 0, len(previous.Sentences)+1)
	}
	for sentence := text.Next(); sentence != nil; sentence = text.Next() {
		// Doubling copies a long table less often than append would.
		if len(r.Sentences) == cap(r.Sentences) {
			r.Sentences = slices.Grow(r.Sentences, len(r.Sentences))
		}
		r.Sentences = append(r.Sentences, sentence)
		if len(r.Sentences)%checkInterval == 0 {
			r.stopIfCancelled()
		}
		text.Options = r.stageAt(sentence.End - 1).Options
	}
	r.Comments = text.Comments()
	r.sortErrors(text.Errors())
}

// stageAt returns the stage after the steps of every directive that starts at or before offset.
func stageAt(source *disk.Source, plan *link.Plan, offset int32) *link.Stage {
	steps, _ := slices.BinarySearch(source.Outline.Offsets, offset+1)
	return &plan.Stages[steps]
}

func (r *reader) stageAt(offset int32) *link.Stage { return stageAt(r.Source, r.Plan, offset) }

func (r *reader) moveTo(offset int32) { r.offset, r.stage = offset, *r.stageAt(offset) }

func (r *reader) add(item Item) {
	item.Offset = r.offset
	r.Items = append(r.Items, item)
}

func (r *reader) declare(module string, key program.Key, declaration Declaration) {
	r.add(Item{Kind: Declared, Module: module, Key: key, Declaration: &declaration})
}

// merge puts the items from index split on in their places among those before, which are in order.
func (r *reader) merge(split int) {
	late := slices.Clone(r.Items[split:])
	slices.SortStableFunc(late, func(a, b Item) int { return cmp.Compare(a.Offset, b.Offset) })
	early := split - 1
	for to := len(r.Items) - 1; len(late) > 0; to-- {
		if last := len(late) - 1; early < 0 || r.Items[early].Offset <= late[last].Offset {
			r.Items[to], late = late[last], late[:last]
		} else {
			r.Items[to] = r.Items[early]
			early--
		}
	}
}
