package index

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// cursor is what the tokens around an offset say. It needs no readable clause, as one that is being
// typed seldom is.
type cursor struct {
	file *program.File
	at   int32
	// word is the token at the cursor or just before it. Where there is none, it is empty punctuation.
	word syntax.Token
	// module is where word is looked up, and qualifier its name if the text gives it.
	module    program.ModuleID
	qualifier string
	// frames lists the sentence, and then each bracket that is open at the cursor.
	frames []frame
	// neck is the operator before the sentence's body, if the cursor is past it. A directive has nothing
	// before its neck, and lead is the token after that.
	neck      string
	directive bool
	lead      syntax.Token
	// variables lists the names of the clause's other variables.
	variables []string
}

// frame is an open bracket. Its name is empty unless it starts the arguments of a term.
type frame struct {
	bracket  string
	name     syntax.Token
	module   program.ModuleID
	argument int
	// first is where the first argument is written, once a comma has ended it.
	first syntax.Span
	// item holds the tokens of the goal or argument in hand, without what is in brackets.
	item []syntax.Token
}

var (
	necks = []string{":-", "?-", "-->", "=>", "==>"}
	// goalStarters are the tokens after which a new goal or argument starts.
	goalStarters = []string{",", "|", ";", "->", "*->", `\+`}
)

func (ix *Index) cursorAt(file *program.File, offset int) cursor {
	at := int32(offset)
	home, start := ix.moduleAt(file, offset), int32(0)
	if i := sentencesUpTo(file, offset); i > 0 {
		start = file.Sentences[i-1].Start
	}
	fresh := func() cursor {
		word := syntax.Token{Kind: syntax.TokenPunctuation, Span: syntax.Span{Start: at, End: at}}
		return cursor{file: file, at: at, word: word, module: home, frames: []frame{{}}}
	}
	c := fresh()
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
		switch {
		case token.Kind == syntax.TokenEnd:
			c, seen = fresh(), map[string]bool{"_": true}
		case isMark(token, "(") && previous[2].Kind == syntax.TokenName && previous[2].End == token.Start && len(c.top().item) > 0:
			module, _ := qualifier(previous[0], previous[1])
			c.top().item = c.top().item[:len(c.top().item)-1]
			c.frames = append(c.frames, frame{bracket: "(", name: previous[2], module: module})
		default:
			c.take(token)
		}
		previous = [3]syntax.Token{previous[1], previous[2], token}
	}
	return c
}

func (c *cursor) top() *frame { return &c.frames[len(c.frames)-1] }

// take follows a token before the cursor.
func (c *cursor) take(token syntax.Token) {
	if c.directive && c.lead.End == 0 {
		c.lead = token
	}
	switch top, inner := c.top(), len(c.frames) > 1; {
	case isMark(token, "(", "[", "{"):
		c.frames = append(c.frames, frame{bracket: token.Name})
	case inner && isMark(token, ")", "]", "}"):
		c.frames = c.frames[:len(c.frames)-1]
		c.top().item = append(c.top().item, token)
	case !inner && c.neck == "" && isMark(token, necks...):
		c.neck, c.directive, top.item = token.Name, len(top.item) == 0, nil
	case isMark(token, ","):
		if top.argument++; top.argument == 1 {
			top.first = syntax.Span{Start: top.name.End + 1, End: token.Start}
		}
		top.item = nil
	case isMark(token, goalStarters...) || isMark(token, necks...):
		top.item = nil
	default:
		top.item = append(top.item, token)
	}
}

// isMark reports whether token is one of the marks, and no quoted text that spells it.
func isMark(token syntax.Token, marks ...string) bool {
	bare := token.Kind == syntax.TokenPunctuation || token.Kind == syntax.TokenName && token.Flags&syntax.Quoted == 0
	return bare && slices.Contains(marks, token.Name)
}

// holdsCursor reports whether a character typed at the cursor would go into token.
func holdsCursor(text string, token syntax.Token, at int32) bool {
	switch {
	case token.Kind == syntax.TokenPunctuation || token.Kind == syntax.TokenEnd || at < token.Start || at > token.End:
		return false
	case token.Kind == syntax.TokenComment:
		return at > token.Start && (at < token.End || text[token.Start] == '%' && text[at-1] != '\n')
	case token.Kind == syntax.TokenName && !isWord(token.Name) && token.Flags&syntax.Quoted == 0:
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
