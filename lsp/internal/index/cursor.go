package index

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// cursor is what the tokens around an offset say. It needs no readable clause, as one that is being
// typed seldom is.
type cursor struct {
	// word is the token at the cursor or just before it. Where there is none, it is empty punctuation.
	word syntax.Token
	path string
	// module is where word is looked up, and qualifier its name if the text gives it.
	module    program.ModuleID
	qualifier string
	// calls lists the compound terms that are open at the cursor, the innermost last.
	calls []openCall
	// variables lists the names of the clause's other variables.
	variables []string
}

// openCall is an open bracket. Its name is empty unless it starts the arguments of a term.
type openCall struct {
	name     syntax.Token
	module   program.ModuleID
	argument int
}

func (ix *Index) cursorAt(file *program.File, offset int) cursor {
	at := int32(offset)
	c := cursor{path: file.Path, word: syntax.Token{Kind: syntax.TokenPunctuation, Span: syntax.Span{Start: at, End: at}}}
	home, start := ix.moduleAt(file, offset), int32(0)
	if i := sentencesUpTo(file, offset); i > 0 {
		start = file.Sentences[i-1].Start
	}
	c.module = home
	// previous holds the last three tokens, which is enough to see `module:name(`.
	var previous [3]syntax.Token
	qualifier := func(name, colon syntax.Token) (program.ModuleID, string) {
		if name.Kind == syntax.TokenName && colon.Kind == syntax.TokenName && colon.Name == ":" {
			return ix.program.Qualified(home, name.Name), name.Name
		}
		return home, ""
	}
	seen := map[string]bool{"_": true}
	for token := range syntax.Tokens(file.Text[start:], file.Options) {
		token.Start, token.End = token.Start+start, token.End+start
		if token.Kind == syntax.TokenEnd && token.End > at {
			break
		}
		if holdsCursor(file.Text, token, at) {
			c.word = token
			c.module, c.qualifier = qualifier(previous[1], previous[2])
			continue
		}
		if token.Kind == syntax.TokenVariable && !seen[token.Name] {
			seen[token.Name], c.variables = true, append(c.variables, token.Name)
		}
		if token.End > at || token.Kind == syntax.TokenComment {
			continue
		}
		c.module, c.qualifier = qualifier(previous[2], token)
		switch last := len(c.calls) - 1; {
		case token.Kind == syntax.TokenEnd:
			c.calls, c.variables, seen = nil, nil, map[string]bool{"_": true}
		case token.Kind != syntax.TokenPunctuation:
		case token.Name == "(" && previous[2].Kind == syntax.TokenName && previous[2].End == token.Start:
			module, _ := qualifier(previous[0], previous[1])
			c.calls = append(c.calls, openCall{name: previous[2], module: module})
		case slices.Contains([]string{"(", "[", "{"}, token.Name):
			c.calls = append(c.calls, openCall{})
		case last >= 0 && token.Name == ",":
			c.calls[last].argument++
		case last >= 0 && slices.Contains([]string{")", "]", "}"}, token.Name):
			c.calls = c.calls[:last]
		}
		previous = [3]syntax.Token{previous[1], previous[2], token}
	}
	return c
}

// holdsCursor reports whether a character typed at the cursor would go into token.
func holdsCursor(text string, token syntax.Token, at int32) bool {
	switch {
	case token.Kind == syntax.TokenPunctuation || token.Kind == syntax.TokenEnd || at < token.Start || at > token.End:
		return false
	case token.Kind == syntax.TokenComment:
		return at > token.Start && (at < token.End || text[token.Start] == '%' && text[at-1] != '\n')
	case token.Kind == syntax.TokenName && !isWord(token.Name):
		return token.Start < at && at < token.End
	}
	return true
}

// moduleAt returns the first module that the text at offset is loaded into.
func (ix *Index) moduleAt(file *program.File, offset int) (module program.ModuleID) {
	bases := ix.baseModules(file.Path)
	if len(bases) == 0 {
		return ""
	}
	module = bases[0]
	for _, sentence := range file.Sentences[:sentencesUpTo(file, offset)] {
		module = ix.moduleAfter(sentence, bases[0], module)
	}
	return module
}
