package outline

import (
	"iter"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// A predicate that loads the file that it is given may be defined in one file and called in another. The first
// lists it in Wrappers and the second has a Load that goes Through it, and linking brings the two together.

// findWrappers lists the rules in which a loading goal is given a variable.
func (r *runner) findWrappers() {
	// One pass over the brackets is far quicker than a search for each name.
	for open := after(r.text, 0, "("); open < len(r.text); open = after(r.text, open, "(") {
		if c := r.text[open]; c != '_' && (c < 'A' || c > 'Z') {
			continue
		}
		start := open - 1
		for start > 0 && isAlphanumeric(r.text[start-1]) {
			start--
		}
		if !slices.Contains(sourceLoaders, r.text[start:open-1]) {
			continue
		}
		if head := headName(r.sentenceAt(open)); head != "" && !slices.Contains(r.Wrappers, head) && len(r.Wrappers) < maxRows {
			r.Wrappers, r.Hash = append(r.Wrappers, head), r.Hash.Text(head)
		}
	}
}

// sentenceAt returns the sentence that holds an offset, or "" between two.
func (r *runner) sentenceAt(offset int) string {
	i, _ := slices.BinarySearchFunc(r.sentences, offset, func(span syntax.Span, offset int) int { return int(span.End) - offset - 1 })
	if i == len(r.sentences) || int(r.sentences[i].Start) > offset {
		return ""
	}
	return r.text[r.sentences[i].Start:r.sentences[i].End]
}

// mayLoad takes note of a directive's goal that is given nothing but the names of files.
func (r *runner) mayLoad(goal terms.Goal) {
	if len(goal.Args) != 1 || builtins.Lookup(goal.Name, 1) != nil {
		return
	}
	for file := range terms.Members(goal.Args[0]) {
		if spec := SpecOf(file); spec.Path != "" {
			r.add(Step{Kind: Load, Loading: Loading{Spec: spec, Branch: true, IfFound: true, Through: goal.Name}})
		}
	}
}

// argumentsOf yields the offset of the first argument of each compound of that name in text.
func argumentsOf(text, name string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for from, opening := 0, name+"("; ; {
			at := strings.Index(text[from:], opening)
			if at < 0 {
				return
			}
			at += from
			from = at + len(opening)
			if (at == 0 || !isAlphanumeric(text[at-1])) && !yield(from) {
				return
			}
		}
	}
}
