package source

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/terms"
)

// sortErrors decides which of the reader's errors are the user's.
func (r *reader) sortErrors(errors []syntax.Error) {
	count := len(r.Sentences)
	for _, err := range errors {
		r.stopIfCancelled()
		stage := r.stageAt(err.Start)
		if stage.Presence == link.Absent || r.isExample(err.Lost.Start) {
			continue
		}
		if declaration := r.foreignDeclaration(err, stage); declaration != nil {
			r.Sentences = append(r.Sentences, declaration)
			continue
		}
		r.lost = append(r.lost, err)
		if err.Bare = r.bareNames(err, stage.Options); err.Bare != nil && (stage.Doubtful || stage.Missing != "") {
			if r.unreadCode = append(r.unreadCode, err.Lost); stage.Doubtful {
				continue
			}
			err.Doubt = stage.Missing + " was not found, so any operators that it declares are unknown"
		}
		for _, name := range err.Bare {
			// A module says what it loads, but a plain file may be data that the program reads with its own operators.
			mayHold := !r.Source.Outline.IsModule || r.Plan.Declared.Global[name]
			if path := r.Plan.Declared.Paths[name]; path != "" && path != r.Path && err.Doubt == "" && mayHold {
				err.Doubt = filepath.Base(path) + " declares the operator " + syntax.QuoteAtom(name) + ", so this is right only where that file is loaded first"
			}
		}
		r.Errors = append(r.Errors, err)
	}
	if len(r.Sentences) > count {
		slices.SortFunc(r.Sentences, func(a, b *syntax.Sentence) int { return cmp.Compare(a.Start, b.Start) })
	}
}

// bareNames lists the names at an error and just before it that may be operators of which nothing is known.
func (r *reader) bareNames(err syntax.Error, options syntax.Options) (names []string) {
	if err.Limit || !strings.Contains(err.Message, "operator") {
		return nil
	}
	text, at := r.Text[err.Lost.Start:err.Lost.End], err.Start-err.Lost.Start
	for token := range syntax.Tokens(text, options) {
		if token.Kind == syntax.TokenComment {
			continue
		}
		if token.End <= at {
			names = names[:0]
		}
		// A word at the start of a line, with its arguments, is a goal after a missing comma.
		isGoal := strings.HasPrefix(text[token.End:], "(") && 'a' <= text[token.Start] && text[token.Start] <= 'z' &&
			strings.HasSuffix(strings.TrimRight(text[:token.Start], " \t"), "\n")
		if token.Kind == syntax.TokenName && !isGoal && token.Name != ":-" || token.Name == "|" {
			names = append(names, token.Name)
		}
		if token.End > at {
			break
		}
	}
	if len(names) == 0 {
		return nil
	}
	return names
}

func (r *reader) listNotFound() {
	taken := map[*syntax.Term]bool{}
	for i, step := range r.Source.Outline.Steps {
		missing := r.Plan.Stages[i+1].NotFound
		if missing == nil {
			continue
		}
		if sentence := r.DirectiveOf(i); sentence != nil {
			place := cmp.Or(step.Spec.WrittenIn(sentence.Term, taken), sentence.Term)
			r.NotFound = append(r.NotFound, program.NotFound{Missing: missing, Span: place.Span, Offset: sentence.Start})
		}
	}
}

// declaringDialects has the declarations that need another system's operators.
var declaringDialects = map[string]syntax.Dialect{
	"mode": syntax.SICStus, "block": syntax.SICStus, "foreign": syntax.GNU,
	"entry": syntax.Ciao, "pred": syntax.Ciao, "calls": syntax.Ciao, "success": syntax.Ciao,
}

// foreignDeclaration reads a directive such as `:- mode p(+,-).` as its own system does. It does so only
// in the default dialect, which the user may never have chosen.
func (r *reader) foreignDeclaration(err syntax.Error, stage *link.Stage) *syntax.Sentence {
	text, isDirective := strings.CutPrefix(r.Text[err.Lost.Start:err.Lost.End], ":-")
	if !isDirective || stage.Options.Dialect != syntax.SWI || err.Limit || !strings.HasSuffix(text, ".") {
		return nil
	}
	text = strings.TrimSpace(text)
	dialect, ok := declaringDialects[text[:max(strings.IndexAny(text, " \t\r\n("), 0)]]
	if !ok {
		return nil
	}
	sentence, _ := syntax.ReadTermIn(r.Text, err.Lost, syntax.Options{Dialect: dialect})
	return sentence
}

// lostClauses keeps a predicate open while one of its clauses cannot be read, so that the error is the only finding.
func (r *reader) lostClauses() {
	// With no head to tell the arity, a clause may belong to any predicate of its name.
	byName := map[string]Traits{}
	for _, err := range r.lost {
		if r.moveTo(err.Lost.Start); err.Head != nil {
			r.lostHead(err.Head, err.Neck, err.Head.Span)
		} else if err.Name != "" {
			byName[err.Name] |= Generated
		}
	}
	for _, span := range r.unreadCode {
		r.moveTo(span.Start)
		r.add(Item{Kind: Unseen})
		for token := range syntax.Tokens(r.Text[span.Start:span.End], r.stage.Options) {
			if token.Kind == syntax.TokenName {
				byName[token.Name] |= Public
			}
		}
	}
	if len(byName) == 0 {
		return
	}
	marked := map[program.Key]bool{}
	for _, item := range r.Items {
		if traits := byName[item.Key.Name]; (item.Kind == Clause || item.Kind == GrammarRule) && traits != 0 && !marked[item.Key] {
			marked[item.Key], r.offset = true, item.Offset
			r.declare(item.Module, item.Key, Declaration{Span: item.Clause.Head.Span, Traits: traits})
		}
	}
}

// joinedHeads reports `a(1), a(2).`, which reads as a term but which no Prolog takes for clauses.
func (r *reader) joinedHeads(sentence *syntax.Sentence, heads *syntax.Term) {
	for _, head := range terms.Operands(heads, ",") {
		r.lostHead(head, "", head.Span)
	}
	// The standard does not call this a syntax error, and an expansion may well give it a meaning.
	if r.stage.Options.Dialect != syntax.ISO && r.stage.Missing == "" && !r.stage.Doubtful && !r.defines(program.Key{Name: "term_expansion", Arity: 2}) && heads.Has(syntax.Infix) {
		r.Errors = append(r.Errors, syntax.Error{
			Span: syntax.FunctorSpan(r.Text, heads), Lost: sentence.Span,
			Message: "a clause cannot have a comma after its head; did you mean a full stop, or :-?",
		})
	}
}

func (r *reader) lostHead(head *syntax.Term, neck string, span syntax.Span) {
	if head.Is(",", 2) {
		head = head.Args[0]
	}
	module, head := terms.Unqualify("", head)
	key := terms.Key(head)
	if neck == "-->" || neck == "==>" {
		key.Arity += 2
	}
	if head.Callable() && !(r.stage.InTests && key.Name == "test") {
		r.declare(module, key, Declaration{Span: span, Traits: Generated})
	}
}
