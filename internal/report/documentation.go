package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// The most characters of documentation on a head and on a goal.
const (
	longDoc  = 600
	shortDoc = 200
)

// docOf gives a predicate's PlDoc text, or else the plain comment above its first clause.
func (e *Explainer) docOf(p *program.Predicate) string {
	// The predicate may be of a later text than this Result's.
	own := e.definition(p.PredicateID)
	if p.Doc != "" || own == nil || len(own.Clauses) == 0 || own.Clauses[0].Source == nil {
		return p.Doc
	}
	first := own.Clauses[0]
	file := e.result.Program.File(first.Path)
	if file == nil {
		return ""
	}
	s := e.source(first.Path)
	start := commentsAbove(file, s, first.Source.Start)
	comment := s.slice(syntax.Span{Start: start, End: first.Source.Start})
	text := commentText(comment)
	// A comment that stands apart is about the file if it opens that, and is a section's title if it is a word or two.
	apart := s.line(first.Source.Start)-s.line(start+int32(len(strings.TrimSpace(comment)))) > 1
	if apart && !strings.HasPrefix(text, p.Name) && (strings.TrimSpace(s.text[:start]) == "" || len(strings.Fields(text)) <= 2) {
		return ""
	}
	return text
}

// commentsAbove finds the start of the comments that introduce the clause at offset.
func commentsAbove(file *program.File, s *source, offset int32) int32 {
	i, _ := slices.BinarySearchFunc(file.Comments, offset, func(c syntax.Span, offset int32) int { return cmp.Compare(c.Start, offset) })
	// One blank line may stand before the clause, but none between the comments.
	for gap := 2; i > 0; i, gap = i-1, 1 {
		comment := file.Comments[i-1]
		if s.line(offset)-s.line(comment.End-1) > gap || s.lineSpan(comment.Start).Start != comment.Start ||
			strings.TrimSpace(s.slice(syntax.Span{Start: comment.End, End: offset})) != "" {
			break
		}
		offset = comment.Start
	}
	return offset
}

var (
	commentMarks = regexp.MustCompile(`^[\s%]*(/\*+|\*+(\s|$))?|\s*\*+/\s*$|\s+%+\s*$`)
	ruling       = regexp.MustCompile(`[-=*%#~_+/]{4,}|(- ){4,}-?|^[-=*%#~_+/\s]*$`)
	// disabledCode matches the head of a rule, or a directive, that has been commented out.
	disabledCode = regexp.MustCompile(`(?m)^(:-\s*\w|[a-z]\w*(\(.*\))?\s*(:-|-->|=>)\s*($|[a-z!(\[{\\A-Z]\S*\s*[(,.=]))`)
)

// commentText takes the marks and the ruled lines off a plain comment. It is empty for code that is commented out.
func commentText(comment string) string {
	var lines []string
	for line := range strings.Lines(comment) {
		text := strings.TrimSpace(ruling.ReplaceAllString(commentMarks.ReplaceAllString(line, ""), ""))
		if !strings.HasPrefix(text, "shlsp:") && !strings.HasPrefix(line, "%!") {
			lines = append(lines, text)
		}
	}
	text := strings.TrimSpace(strings.Join(lines, "\n"))
	if disabledCode.MatchString(text) {
		return ""
	}
	return text
}

// docOfCallee prefers the catalogue's line, which costs no reading of a library.
func (e *Explainer) docOfCallee(to goals.Callee) string {
	definition := to.Predicate
	if b := to.Builtin; b != nil && (b.Doc != "" || b.Library == "") {
		return b.Doc
	} else if b != nil {
		definition = e.result.Program.LibraryPredicate(program.Resolution{Library: b.Library, Key: program.Key{Name: b.Name, Arity: len(b.Arguments)}})
	}
	if definition == nil {
		return ""
	}
	return e.docOf(definition)
}

// home is a comment for a signature that says where a callee comes from, unless that is the file here.
func (e *Explainer) home(to goals.Callee, here string) string {
	library := to.Library
	if to.Builtin != nil {
		library = to.Builtin.Library
	}
	switch {
	case library != "":
		return "  % library(" + library + ")"
	case to.Builtin != nil:
		return "  % built in"
	case to.Predicate != nil && to.Predicate.Path != here && e.moduleName(to.Predicate.Module) != "user" &&
		!slices.ContainsFunc(e.result.Program.ModulesOf(here), func(m *program.Module) bool { return m.ID == to.Predicate.Module }):
		return "  % module " + syntax.QuoteAtom(e.moduleName(to.Predicate.Module))
	}
	return ""
}

// modeLines gives the signatures of a callee as its author wrote them.
func (e *Explainer) modeLines(to goals.Callee, key program.Key) (lines []string) {
	switch {
	case to.Builtin != nil:
		return []string{builtinSignature(to.Builtin).String()}
	case to.Predicate == nil:
		return []string{keyText(key)}
	}
	const maxLength = 160
	for _, line := range to.Predicate.Modes {
		text := strings.TrimSuffix(strings.Join(strings.Fields(strings.NewReplacer("%!", "", "%", "").Replace(e.source(line.Path).slice(line.Span))), " "), ".")
		if strings.Contains(text, to.Predicate.Name) && len(lines) < maxSignatures {
			lines = append(lines, shorten(text, maxLength))
		}
	}
	if lines == nil {
		return []string{e.documentedSignature(to.Predicate).String()}
	}
	return lines
}

// introduce starts a hover with a callee's signatures, where it comes from, and its documentation.
func (e *Explainer) introduce(d *document, signatures []string, to goals.Callee, here string, docLength int) {
	signatures = slices.Clone(signatures)
	signatures[0] += e.home(to, here)
	d.prolog(signatures...)
	d.documentation(e.docOfCallee(to), docLength)
}

// namesakes lists the predicates of any arity that a bare name may mean.
func (e *Explainer) namesakes(module program.ModuleID, name string) (keys []program.Key) {
	const maxArity = 9
	arities := slices.Clone(e.result.Program.Arities(module, name))
	for _, b := range builtins.Named(name) {
		arities = append(arities, len(b.Arguments))
	}
	for arity := range maxArity + 1 {
		arities = append(arities, arity)
	}
	slices.Sort(arities)
	for _, arity := range slices.Compact(arities) {
		key := program.Key{Name: name, Arity: arity}
		if to := e.names.Resolve(module, key); to.Known() && (to.Builtin == nil || to.Builtin.Dialects == nil) {
			keys = append(keys, key)
		}
	}
	return keys
}

var plDocCode = strings.NewReplacer("=|", "`", "|=", "`")

// documentation adds the first paragraphs of a comment, up to its tags or examples, as text with only its code spans kept.
func (d *document) documentation(doc string, length int) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(doc, "\r", ""), "\n\n") {
		text := plDocCode.Replace(strings.Join(strings.Fields(paragraph), " "))
		if length <= 0 || strings.HasPrefix(text, "@") || strings.HasPrefix(text, "== ") || strings.HasPrefix(text, "``` ") {
			return
		}
		if text == "" {
			continue
		}
		// The last words may announce an example or a list, which is not shown.
		if stop := strings.LastIndex(text, ". "); stop > 0 && strings.HasSuffix(text, ":") {
			text = text[:stop+1]
		}
		parts := strings.Split(shortenAtWord(text, max(length, shortDoc)), "`")
		if len(parts)%2 == 0 || slices.Contains(parts[min(1, len(parts)-1):len(parts)-1], "") {
			parts = []string{strings.Join(parts, "`")}
		}
		var p phrase
		for i, part := range parts {
			if part != "" {
				p = append(p, piece{text: part, style: []style{prose, literal}[i%2]})
			}
		}
		d.paragraph(p)
		length -= max(len(text), shortDoc)
	}
}
