package index

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// exportList returns the list in a file's module directive, or nil.
func exportList(file *program.File) *syntax.Term {
	for _, sentence := range file.Sentences {
		switch goal := directiveOf(sentence); {
		case goal == nil:
			return nil
		case goal.Name == "module" && len(goal.Args) > 1 && isList(goal.Args[1]):
			return goal.Args[1]
		}
	}
	return nil
}

func isList(t *syntax.Term) bool { return t.Is(syntax.ListCell, 2) || t.Is(syntax.EmptyList, 0) }

// importList returns what follows the name of the file in a load, such as a list or except(List), or nil.
func importList(load program.Load) (list *syntax.Term) {
	load.Sentence.Term.Walk(func(t *syntax.Term) bool {
		if n := len(t.Args); n > 1 && t.Args[n-2] == load.Spec && !t.Has(syntax.Operator|syntax.Bracketed) && t.Name != "load_files" {
			list = t.Args[n-1]
		}
		return list == nil
	})
	return list
}

// listedKeys lists the predicates that an indicator, or a list of them, names. The term may be nil.
func listedKeys(list *syntax.Term) (keys []program.Key) {
	if list == nil {
		return nil
	}
	members := []*syntax.Term{list}
	if isList(list) {
		members, _ = list.Elements()
	}
	for _, member := range members {
		if name, arity, ok := indicatorKey(member); ok && name.Kind == syntax.Atom {
			keys = append(keys, program.Key{Name: name.Name, Arity: arity})
		}
	}
	return keys
}

// originOf finds the file that declares a module, if another file can name it.
func (ix *Index) originOf(module *program.Module, other *program.File) (origin, bool) {
	declares := func(file *program.File) bool {
		return file != nil && exportList(file) != nil && slices.Contains(ix.baseModules(file.Path), module.ID)
	}
	var file *program.File
	if len(module.Predicates) > 0 {
		file = ix.program.File(module.Predicates[0].Path)
	}
	if !declares(file) {
		i := slices.IndexFunc(ix.program.Files(), declares)
		if i < 0 {
			return origin{}, false
		}
		file = ix.program.Files()[i]
	}
	return origin{path: file.Path}, file != other && filepath.IsAbs(file.Path) && filepath.IsAbs(other.Path)
}

// librariesWith lists the libraries from which file could import a predicate.
func (ix *Index) librariesWith(key program.Key, file *program.File) (found []origin) {
	for _, library := range ix.program.Exporters()[key] {
		// The libraries under dialect/ imitate other systems.
		if file.Dialect == "swi" && !strings.HasPrefix(library, "dialect/") {
			found = append(found, origin{library: library})
		}
	}
	// A short name is usually the main library's, as clpfd is beside clp_distinct.
	slices.SortStableFunc(found, func(a, b origin) int { return len(path.Base(a.library)) - len(path.Base(b.library)) })
	return found
}

// definitionIn returns the source of what an origin calls key, or nil.
func (ix *Index) definitionIn(from origin, key program.Key) *program.Predicate {
	if from.library != "" {
		return ix.program.LibraryPredicate(program.Resolution{Library: from.library, Key: key})
	}
	for _, module := range ix.baseModules(from.path) {
		return ix.program.Resolve(module, key).Predicate
	}
	return nil
}

func (o origin) isNamedBy(load program.Load) bool { return o == origin{load.Library, load.Path} }

// importing returns the edits after which the text at offset sees a predicate of another file.
func (ix *Index) importing(file *program.File, offset int32, from origin, key program.Key) []diagnostic.Edit {
	indicator, usesLists := writeIndicator(file, key, ix.definitionIn(from, key)), false
	for _, load := range ix.scan(file.Path).loads {
		list := importList(load)
		if list != nil && isList(list) && from.isNamedBy(load) && !list.Contains(int(offset)) {
			return appending(file, list, indicator)
		}
		usesLists = usesLists || list != nil
	}
	arguments := from.spec(ix, file)
	// A list would leave the operators behind.
	if !ix.exportsOperators(from) && (usesLists || ix.clashes(ix.moduleAt(file, int(offset)), from)) {
		arguments += ", [" + indicator + "]"
	}
	return ix.adding(file, offset, "use_module("+arguments+")", true)
}

func (ix *Index) exportsOperators(from origin) bool {
	if from.library != "" {
		return len(ix.program.LibraryOperators(from.library)) > 0
	}
	members, _ := exportList(ix.program.File(from.path)).Elements()
	return slices.ContainsFunc(members, func(member *syntax.Term) bool { return member.Is("op", 3) })
}

// clashes reports whether importing all of an origin would bring a name that means something else in module.
func (ix *Index) clashes(module program.ModuleID, from origin) bool {
	return slices.ContainsFunc(ix.exportsOf(from), func(key program.Key) bool {
		now := ix.program.Resolve(module, key)
		return now.Predicate != nil || now.Library != "" && now.Library != from.library
	})
}

// appending adds a member to a list, on a line of its own if the last one has one.
func appending(file *program.File, list *syntax.Term, member string) []diagnostic.Edit {
	members, _ := list.Elements()
	if len(members) == 0 {
		return []diagnostic.Edit{insertion(list.Start+1, member)}
	}
	last := withParentheses(file.Text, members[len(members)-1])
	before := file.Text[lineStart(file.Text, last.Start):last.Start]
	if !slices.Contains([]string{"", "["}, strings.TrimSpace(before)) {
		return []diagnostic.Edit{insertion(last.End, ", "+member)}
	}
	line := lineBreak(file.Text) + strings.Replace(before, "[", " ", 1) + member
	// A comment stays with the member that it describes.
	if end := lineEnd(file.Text, last.End); strings.HasPrefix(strings.TrimSpace(file.Text[last.End:end]), "%") {
		return []diagnostic.Edit{insertion(last.End, ","), insertion(end, line)}
	}
	return []diagnostic.Edit{insertion(last.End, ","+line)}
}

// adding writes a directive among those that open the file or the unit of tests at offset. A load goes after
// the other loads, and anything else after all of them.
func (ix *Index) adding(file *program.File, offset int32, goal string, isLoad bool) []diagnostic.Edit {
	sentences := file.Sentences[:sentencesUpTo(file, int(offset))]
	var after *syntax.Sentence
	if ix.isUnit(ix.moduleAt(file, int(offset))) && !isLoad {
		for _, sentence := range sentences {
			if opening := directiveOf(sentence); opening != nil && opening.Name == "begin_tests" {
				after = sentence
			}
		}
		sentences = nil
	}
	for _, sentence := range sentences {
		opening := directiveOf(sentence)
		if opening == nil || sentence.End > offset || opening.Name == "if" || opening.Name == "begin_tests" {
			break
		}
		loads := slices.ContainsFunc(ix.scan(file.Path).loads, func(load program.Load) bool { return load.Sentence == sentence })
		if loads || opening.Name == "module" || opening.Name == "encoding" || !isLoad && opening.Name == "dynamic" {
			after = sentence
		}
	}
	directive, newline := ":- "+goal+".", lineBreak(file.Text)
	if after == nil {
		return []diagnostic.Edit{insertion(topOf(file), directive+newline+newline)}
	}
	at := lineEnd(file.Text, after.End)
	if rest := strings.TrimSpace(file.Text[after.End:at]); rest != "" && rest[0] != '%' {
		at = after.End
	}
	return []diagnostic.Edit{insertion(at, newline+directive)}
}

// topOf is where a file's first directive goes: below a #! line and the comments that stand apart from the code.
func topOf(file *program.File) int32 {
	text := file.Text
	top := int32(len(text) - len(strings.TrimPrefix(text, "\uFEFF")))
	end := top
	if strings.HasPrefix(text[top:], "#!") {
		end = lineEnd(text, top)
		top = min(int32(len(text)), end+int32(lineBreakAt(text, end)))
	}
	for token := range syntax.Tokens(text, file.Options) {
		if token.Start < end {
			continue
		}
		if strings.Count(text[end:token.Start], "\n") > 1 {
			top = lineStart(text, token.Start)
		}
		// A structured comment is its predicate's, even across a blank line.
		if end = token.End; token.Kind != syntax.TokenComment || strings.HasPrefix(text[token.Start:], "%!") {
			break
		}
	}
	return top
}

func insertion(at int32, text string) diagnostic.Edit {
	return diagnostic.Edit{Span: syntax.Span{Start: at, End: at}, Text: text}
}

func lineStart(text string, offset int32) int32 {
	return int32(strings.LastIndexAny(text[:offset], "\r\n") + 1)
}

func lineEnd(text string, offset int32) int32 {
	if length := strings.IndexAny(text[offset:], "\r\n"); length >= 0 {
		return offset + int32(length)
	}
	return int32(len(text))
}

func lineBreak(text string) string {
	if strings.HasPrefix(text[lineEnd(text, 0):], "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// withParentheses returns the span of a term with the parentheses around it, unless a comment stands between.
func withParentheses(text string, t *syntax.Term) syntax.Span {
	const blanks = " \t\r\n"
	before, after := strings.TrimRight(text[:t.Start], blanks), strings.TrimLeft(text[t.End:], blanks)
	if !t.Has(syntax.Parenthesised) || !strings.HasSuffix(before, "(") || !strings.HasPrefix(after, ")") {
		return t.Span
	}
	return syntax.Span{Start: int32(len(before) - 1), End: int32(len(text) - len(after) + 1)}
}
