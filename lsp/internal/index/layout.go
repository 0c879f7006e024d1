package index

import (
	"cmp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// Fold is a part of a file that can be folded away.
type Fold struct {
	syntax.Span
	Comment bool
}

// Folds lists the predicates, clauses, conditional and test sections and comment blocks of a file, the
// outer before the inner. Some may lie on one line.
func (ix *Index) Folds(path string) (folds []Fold) {
	file := ix.scan(path).file
	for _, item := range ix.Outline(path) {
		folds = append(folds, Fold{Span: item.Span})
	}
	var open []int32
	for _, sentence := range file.Sentences {
		folds = append(folds, Fold{Span: sentence.Span})
		switch goal := directiveOf(sentence); {
		case goal == nil:
		case goal.Name == "if" || goal.Name == "begin_tests":
			open = append(open, sentence.Start)
		case (goal.Name == "endif" || goal.Name == "end_tests") && len(open) > 0:
			folds = append(folds, Fold{Span: syntax.Span{Start: open[len(open)-1], End: sentence.End}})
			open = open[:len(open)-1]
		}
	}
	continues := false
	for _, comment := range file.Comments {
		comment.End = comment.Start + int32(len(strings.TrimRight(file.Text[comment.Start:comment.End], "\r\n")))
		before := strings.TrimRight(file.Text[:comment.Start], " \t")
		ownsLine := file.Text[comment.Start] == '%' && (before == "" || strings.HasSuffix(before, "\n"))
		if last := len(folds) - 1; continues && ownsLine && len(before)-int(folds[last].End) <= lineBreakAt(file.Text, folds[last].End) {
			folds[last].End = comment.End
		} else {
			folds = append(folds, Fold{comment, true})
		}
		continues = ownsLine
	}
	slices.SortFunc(folds, func(a, b Fold) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	return slices.Compact(folds)
}

func lineBreakAt(text string, offset int32) (length int) {
	if strings.HasPrefix(text[offset:], "\r\n") {
		return 2
	}
	return 1
}

// TokenKind tells what a Token names.
type TokenKind uint8

// The kinds of token.
const (
	PredicateToken TokenKind = iota
	VariableToken
	ModuleToken
)

// Token is a name whose meaning a syntax highlighter cannot tell from its form.
type Token struct {
	syntax.Span
	Kind TokenKind
	// System is set for a built-in or library predicate.
	Defines, Declares, System bool
}

// Tokens lists the predicates, variables and modules that are named in a part of a file, in order.
func (ix *Index) Tokens(path string, part syntax.Span) (tokens []Token) {
	s := ix.scan(path)
	for _, ref := range s.references {
		// Symbols such as = read better in the colour of operators.
		if ref.sentence != nil && !ref.doubtful && (ref.Module != "" || !ref.isOperator(s.file.Text)) {
			tokens = append(tokens, Token{Span: ref.Span, Defines: ref.role == defined, Declares: ref.role == declared, System: ref.Module == ""})
		}
	}
	for _, span := range s.modules {
		tokens = append(tokens, Token{Span: span, Kind: ModuleToken})
	}
	for _, sentence := range s.file.Sentences {
		if sentence.End > part.Start && sentence.Start < part.End {
			for _, variable := range variables(sentence.Term) {
				tokens = append(tokens, Token{Span: variable.Span, Kind: VariableToken})
			}
		}
	}
	tokens = slices.DeleteFunc(tokens, func(t Token) bool { return t.End <= part.Start || t.Start >= part.End })
	slices.SortStableFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Start, b.Start) })
	return slices.CompactFunc(tokens, func(a, b Token) bool { return a.Start == b.Start })
}

// Selections lists the ever larger parts of a file around offset: a name, terms, goals, the clause, its
// predicate and the whole text.
func (ix *Index) Selections(path string, offset int) (spans []syntax.Span) {
	file := ix.scan(path).file
	spans = []syntax.Span{{End: int32(len(file.Text))}}
	narrow := func(span syntax.Span) {
		if outer := spans[len(spans)-1]; span != outer && span.Contains(offset) && outer.Start <= span.Start && span.End <= outer.End {
			spans = append(spans, span)
		}
	}
	for _, item := range ix.Outline(path) {
		narrow(item.Span)
	}
	for _, fault := range file.Errors {
		narrow(fault.Lost)
	}
	if sentence := sentenceAt(file, offset); sentence != nil {
		narrow(sentence.Span)
		var outer *syntax.Term
		for t := sentence.Term; t != nil; outer, t = t, argumentAt(file.Text, t, offset) {
			// The rest of a list or of a body is no part that anyone means.
			if isRest := outer != nil && t.Name == outer.Name && len(outer.Args) == 2 && t == outer.Args[1] && t.Has(syntax.Infix|syntax.Bracketed); !isRest ||
				t.Has(syntax.Parenthesised) || strings.HasPrefix(file.Text[t.Start:], "[") && t.Name == syntax.ListCell {
				narrow(withParentheses(file.Text, t))
				narrow(t.Span)
			}
		}
	}
	if word := ix.cursorAt(file, offset).word; word.Start < word.End {
		narrow(word.Span)
	}
	slices.Reverse(spans)
	return spans
}

// argumentAt returns the argument of t that has the cursor on it or, failing that, just after it.
func argumentAt(text string, t *syntax.Term, offset int) (found *syntax.Term) {
	for _, argument := range t.Args {
		if span := withParentheses(text, argument); span.Contains(offset) && !argument.Is(syntax.EmptyList, 0) && (found == nil || int(found.End) <= offset) {
			found = argument
		}
	}
	return found
}
