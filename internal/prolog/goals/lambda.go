package goals

import "prolog-shlsp/internal/prolog/syntax"

// LambdaParts is a lambda of library(yall) or library(lambda), taken apart.
type LambdaParts struct {
	// Free holds the variables that it declares free, or is nil.
	Free       *syntax.Term
	Parameters []*syntax.Term
	// Body is nil if the parameters are not written out as a list.
	Body *syntax.Term
}

// IsLambda reports whether t is written as a lambda.
func IsLambda(t *syntax.Term) bool {
	return t.Is(">>", 2) || t.Is(`\`, 1) || t.Is(`+\`, 2) || t.Is("/", 2) && (t.Args[0].Is("{}", 1) || t.Args[0].Is("{}", 0))
}

// SplitLambda takes apart a term for which IsLambda holds.
func SplitLambda(t *syntax.Term) (parts LambdaParts) {
	parts.Body = t.Args[len(t.Args)-1]
	switch t.Name {
	case `+\`, "/":
		parts.Free = t.Args[0]
	case ">>":
		list, whole := t.Args[0], false
		if list.Is("/", 2) {
			parts.Free, list = list.Args[0], list.Args[1]
		}
		if parts.Parameters, whole = list.Elements(); !whole {
			parts.Body = nil
		}
		return parts
	}
	for ; t.Name != "/" && parts.Body.Is("^", 2); parts.Body = parts.Body.Args[1] {
		parts.Parameters = append(parts.Parameters, parts.Body.Args[0])
	}
	return parts
}

// IsGrammarOnly reports whether t has a meaning with two more arguments only as a grammar body.
func IsGrammarOnly(t *syntax.Term) bool {
	t = t.Unqualified()
	return t.IsControl() || t.Kind == syntax.Text || isList(t) || t.Is("{}", 1) || t.Is("{}", 0) || t.Is("!", 0)
}

func isList(t *syntax.Term) bool { return t.Is(syntax.ListCell, 2) || t.Is(syntax.EmptyList, 0) }
