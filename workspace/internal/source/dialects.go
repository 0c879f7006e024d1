package source

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/outline"
	"prolog-shlsp/workspace/internal/terms"
)

// isExample reports whether the text at offset is one of Scryer's example queries, or an answer below one.
// Such a text is never loaded. Each answer is indented, or goes on from the one before it.
func (r *reader) isExample(offset int32) bool {
	if r.stageAt(offset).Options.Dialect != syntax.Scryer {
		return false
	}
	if r.examples == nil {
		r.examples = []syntax.Span{}
		for i, sentence := range r.Sentences {
			last := len(r.examples) - 1
			if sentence.Term.Is("?-", 1) || sentence.Term.Is("?-", 2) {
				r.examples = append(r.examples, sentence.Span)
			} else if last >= 0 && r.examples[last].End == r.Sentences[i-1].End && outline.IsAnswer(r.Text, sentence.Start) {
				r.examples[last].End = sentence.End
			}
		}
	}
	i, _ := slices.BinarySearchFunc(r.examples, offset, func(example syntax.Span, offset int32) int { return int(example.Start - offset - 1) })
	return i > 0 && (offset < r.examples[i-1].End || strings.TrimSpace(r.Text[r.examples[i-1].End:offset]) == "" && outline.IsAnswer(r.Text, offset))
}

// isCiaoDeclaration reports whether a directive is one for Ciao's compiler, which runs only those of initialization/1.
func (r *reader) isCiaoDeclaration(goal *syntax.Term) bool {
	return r.stage.Options.Dialect == syntax.Ciao && goal.Callable() && !goal.Is("initialization", 1) && !goal.Is(",", 2) &&
		!r.defines(terms.Key(goal))
}

// findLikelierDialect looks for a dialect that has no new error, and lacks most of those that were found.
func (r *reader) findLikelierDialect() {
	const maxErrors = 2000
	signs := r.Source.Outline.Signs
	if len(r.Errors) == 0 || len(r.Errors) > maxErrors || signs.Declared != 0 || r.Options.Dialect == syntax.ISO {
		return
	}
	candidates := dialect.Of(syntax.SWI, syntax.SICStus, syntax.Scryer, syntax.Ciao) | signs.Hinted
	for d := range (candidates &^ dialect.Of(r.Options.Dialect)).Members() {
		r.stopIfCancelled()
		options := r.optionsIn(d)
		// Reading the lost clauses alone spares most edits a second reading of the file.
		telling := 0
		for _, err := range r.Errors {
			if _, failure := syntax.ReadTermIn(r.Text, err.Lost, options); failure == nil && (signs.Hinted.Has(d) || !r.isCommonSlip(err)) ||
				strings.Contains(err.Message, "comments nest") {
				telling++
			}
		}
		// Ciao has so many operators that one may well be written by mistake.
		if telling == 0 || telling == 1 && d == syntax.Ciao && !signs.Hinted.Has(d) {
			continue
		}
		if gone := r.errorsGoneIn(options); 2*len(gone) > len(r.Errors) && len(gone) > len(r.Likelier.Errors) {
			r.Likelier = program.Likelier{Dialect: d.String(), Errors: gone}
		}
	}
}

// isCommonSlip holds for a capital at the start of a clause and for a stray backslash, which some systems let pass.
func (r *reader) isCommonSlip(err syntax.Error) bool {
	return err.Name == "" && !strings.HasPrefix(r.Text[err.Lost.Start:], ":-") && !strings.Contains(r.Text[err.Lost.Start:err.Lost.End], "||") ||
		strings.Contains(err.Message, "escape") || strings.Contains(err.Message, "hexadecimal")
}

// optionsIn returns how a dialect would read the end of the file.
func (r *reader) optionsIn(d syntax.Dialect) syntax.Options {
	options, standard := syntax.NewOptions(d), syntax.NewOptions(r.Options.Dialect).Operators.All()
	operators := slices.DeleteFunc(r.Options.Clone().Operators.All(), func(op syntax.Op) bool { return slices.Contains(standard, op) })
	for _, step := range r.Source.Outline.Steps {
		if step.Spec.Alias == "library" {
			_, exported := dialect.Exports(d, step.Spec.Path)
			operators = append(operators, exported...)
		}
	}
	for _, op := range operators {
		_ = options.Operators.Add(op.Priority, op.Type, op.Name) // a dialect may refuse one, and then does without
	}
	return options
}

func (r *reader) errorsGoneIn(options syntax.Options) []syntax.Error {
	text := r.newReader(options)
	for text.Next() != nil {
	}
	others := text.Errors()
	overlap := func(errors []syntax.Error) func(syntax.Error) bool {
		return func(a syntax.Error) bool {
			return slices.ContainsFunc(errors, func(b syntax.Error) bool { return a.Lost.Start < b.Lost.End && b.Lost.Start < a.Lost.End })
		}
	}
	if len(others) > len(r.lost)+len(r.Errors) || len(slices.DeleteFunc(slices.Clone(others), overlap(slices.Concat(r.lost, r.Errors)))) > 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.Errors), overlap(others))
}
