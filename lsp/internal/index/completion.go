package index

import (
	"cmp"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// Question asks what may be written at a cursor.
type Question struct {
	Path          string
	Offset, Limit int
	// Unasked is set if only a typed bracket or the like brought it up, so that mere guesses would be in the way.
	Unasked bool
	// Shapes lists what the analysis found in an argument of a predicate, for each call that succeeds.
	Shapes func(p *program.Predicate, position int) []*shapes.Shape
}

// Completion is what may be written at a cursor.
type Completion struct {
	// Typed is the start of the word, which a choice replaces.
	Typed syntax.Span
	// Choices has what fits best first.
	Choices []Choice
	// More is set if some were left out.
	More bool
}

// ChoiceKind tells what a Choice names.
type ChoiceKind uint8

// The kinds of choice.
const (
	VariableChoice ChoiceKind = iota
	PredicateChoice
	DirectiveChoice
	FunctionChoice
	AtomChoice
	FunctorChoice
	LibraryChoice
	FileChoice
	FolderChoice
)

// Choice is one thing that may be written.
type Choice struct {
	Kind ChoiceKind
	// Label is shown, Text is written, and Word is what the typed letters are held against.
	Label, Text, Word string
	// Callee is the predicate, if there is more to say of it than Detail and Doc.
	Callee      *Callee
	Detail, Doc string
	// Import makes the predicate known in the file, by loading From.
	Import []diagnostic.Edit
	From   string
}

// fit ranks the choices that match the typed letters equally well.
type fit uint8

const (
	// expected is what this very place calls for.
	expected fit = iota
	inClause
	usedAlike
	inFile
	inWorkspace
	inUse
	builtIn
	notImported
	inLibrary
	// misfit is added for a predicate that could not be called here as it is.
	misfit
)

// candidate is a Choice before it is known to make the list. Its finish, if it has one, does the costly
// part, and may still drop it.
type candidate struct {
	Choice
	closeness, distance, arity int
	fit                        fit
	finish                     func(*Choice) bool
}

// completer gathers the candidates for one cursor.
type completer struct {
	*Index
	Question
	cursor
	slot       slot
	typed      string
	candidates []candidate
	followed   []argument
	// more is set if further letters would bring candidates that are not yet looked for.
	more bool
}

// Complete lists what matches the word at a cursor, and suits its place.
func (ix *Index) Complete(q Question) Completion {
	c := &completer{Index: ix, Question: q, cursor: ix.cursorAt(ix.scan(q.Path).file, q.Offset), more: q.Unasked}
	c.slot = ix.slotAt(c.cursor)
	found := Completion{Typed: syntax.Span{Start: c.typedFrom(), End: c.at}}
	c.typed = c.file.Text[found.Typed.Start:c.at]
	switch isName := c.word.Kind == syntax.TokenName && c.word.Flags&syntax.Quoted == 0; {
	case strings.ContainsAny(c.typed, "\r\n"):
	case c.word.Kind == syntax.TokenVariable && c.typed != "":
		c.addVariables()
	case c.slot.kind == fileSlot && (isName || c.word.Start == c.at || c.inQuotes()):
		c.addFiles()
	case isName || c.word.Start == c.at:
		c.addNames()
	}
	slices.SortStableFunc(c.candidates, func(a, b candidate) int {
		return cmp.Or(a.closeness-b.closeness, cmp.Compare(a.fit, b.fit), a.distance-b.distance, cmp.Compare(a.Word, b.Word), a.arity-b.arity)
	})
	type identity struct {
		text, from string
		arity      int
	}
	seen := map[identity]bool{}
	for _, one := range c.candidates {
		if len(found.Choices) == q.Limit {
			c.more = true
			break
		}
		if id := (identity{one.Text, one.From, one.arity}); !seen[id] && (one.finish == nil || one.finish(&one.Choice)) {
			seen[id], found.Choices = true, append(found.Choices, one.Choice)
		}
	}
	found.More = c.more
	return found
}

// typedFrom is where the text starts that a choice replaces. A file's name or an indicator has several tokens.
func (c *completer) typedFrom() int32 {
	item := c.top().item
	switch {
	case c.slot.kind == fileSlot && c.inQuotes():
		return c.word.Start + 1
	case c.slot.kind == fileSlot && len(item) > 0 && c.qualifier == "" && !strings.ContainsAny(c.file.Text[item[0].Start:c.at], " \t\r\n"):
		return item[0].Start
	case c.slot.kind >= importSlot && len(item) > 1 && isMark(item[len(item)-1], "/", "//") && item[len(item)-1].End == c.at:
		return item[len(item)-2].Start
	}
	return c.word.Start
}

func (c *completer) inQuotes() bool {
	return c.word.Start < c.at && strings.ContainsAny(c.file.Text[c.word.Start:c.word.Start+1], `'"`) &&
		(c.at < c.word.End || c.word.Kind == syntax.TokenInvalid)
}

// add takes a candidate if it matches what was typed. Its Text and its Word default to its Label.
func (c *completer) add(one candidate) {
	one.Text = cmp.Or(one.Text, one.Label)
	one.Word = cmp.Or(one.Word, one.Text)
	var matches bool
	if one.closeness, matches = closeness(one.Word, c.typed); matches && (!c.Unasked || one.fit == expected || c.qualifier != "") {
		// The right case comes first.
		if !strings.HasPrefix(one.Word, c.typed) {
			one.distance++
		}
		c.candidates = append(c.candidates, one)
	}
}

func (c *completer) addVariables() {
	rank := inClause
	if c.slot.kind <= goalSlot {
		rank = inUse
	}
	for i, name := range c.variables {
		c.add(candidate{Choice: Choice{Kind: VariableChoice, Label: name}, fit: rank, distance: i})
	}
}

func (c *completer) addNames() {
	if c.typed == "" && c.qualifier == "" && c.slot.kind <= dataSlot {
		c.addVariables()
	}
	switch c.slot.kind {
	case headSlot:
		c.addPredicates()
	case goalSlot:
		if c.directive && len(c.frames) == 1 && len(c.top().item) == 0 && c.qualifier == "" {
			c.addDirectives()
		}
		c.addPredicates()
		c.addImportable()
	case arithmeticSlot:
		c.addFunctions()
	case dataSlot:
		if c.qualifier == "" {
			c.addData()
		}
		// Any term may be a goal that is run later.
		c.addPredicates()
	case importSlot:
		c.addImports()
	case exportSlot, indicatorSlot:
		c.addIndicators()
	}
}
