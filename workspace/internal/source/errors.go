package source

import (
	"cmp"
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
		stage := r.stageAt(err.Start)
		if stage.Presence == link.Absent || r.isExample(err.Lost.Start) {
			continue
		}
		if declaration := r.foreignDeclaration(err, stage); declaration != nil {
			r.Sentences = append(r.Sentences, declaration)
			continue
		}
		r.lost = append(r.lost, err)
		lacksOperator := strings.Contains(err.Message, "operator") && !err.Limit
		if lacksOperator && (stage.Doubtful || stage.Missing != "") {
			r.unreadCode = append(r.unreadCode, err.Lost)
		}
		if stage.Doubtful && lacksOperator {
			continue
		}
		if stage.Missing != "" && lacksOperator {
			err.Message += "; " + stage.Missing + " was not found, so any operators that it declares are unknown"
		}
		r.Errors = append(r.Errors, err)
	}
	if len(r.Sentences) > count {
		slices.SortFunc(r.Sentences, func(a, b *syntax.Sentence) int { return cmp.Compare(a.Start, b.Start) })
	}
}

func (r *reader) listNotFound() {
	for step, offset := range r.Source.Outline.Offsets {
		if name := r.Plan.Stages[step+1].NotFound; name != "" {
			r.NotFound = append(r.NotFound, program.NotFound{Name: name, Offset: offset})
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
