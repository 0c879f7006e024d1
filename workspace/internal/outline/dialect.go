package outline

import (
	"regexp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/terms"
)

// Signs is what the text of a file says of its dialect. Linking adds what its libraries say.
type Signs struct {
	// Declared has the dialect that the file names outright, if it does.
	Declared dialect.Set
	// Excluded holds the dialects that lack something that it uses.
	Excluded dialect.Set
	// Unlikely holds the dialects that it would be wrong in, though nothing else may be left.
	Unlikely dialect.Set
	// Hinted holds the dialects of what it uses that a user of SWI-Prolog may well write by mistake.
	Hinted dialect.Set
	// Calls lists the telling predicates that it calls, and Defines the names of those that it defines.
	Calls   []*dialect.Call
	Defines []string
	// portable is set from the first `:- if` on, after which the file may be written for several systems.
	portable bool
}

func (s *Signs) narrow(to dialect.Set) { s.Excluded |= dialect.All &^ to }

func (r *runner) findSigns() {
	if named := r.namedDialect(); named != 0 {
		r.Declared = named
	}
	for i, span := range r.sentences {
		sentence := r.text[span.Start:span.End]
		if name := headName(sentence); dialect.IsTelling(name) && !slices.Contains(r.Defines, name) {
			r.Defines, r.Hash = append(r.Defines, name), r.Hash.Text(name)
		} else if strings.HasPrefix(sentence, "?-") && i+1 < len(r.sentences) && r.hasAnswer(span, r.sentences[i+1]) {
			r.narrow(dialect.Of(syntax.Scryer))
		}
	}
	// Most code is SWI-Prolog's and soon shows it, which spares it the other searches.
	if r.looksLikeSWI() {
		r.Hinted = dialect.Of(syntax.SWI)
	} else if !r.portable {
		r.findForeignSigns()
	}
	r.Hash = r.Hash.Int(int(r.Declared)).Int(int(r.Excluded)).Int(int(r.Hinted)).Int(int(r.Unlikely))
}

var answerStart = regexp.MustCompile(`^(true|false|error\(|[A-Z_]\w* = )`)

// hasAnswer reports whether a query is laid out with its answer as Scryer's top level does it.
func (r *runner) hasAnswer(query, next syntax.Span) bool {
	return (query.Start == 0 || r.text[query.Start-1] == '\n') && strings.HasSuffix(r.text[:next.Start], "\n   ") &&
		answerStart.MatchString(r.text[next.Start:next.End])
}

// IsAnswer reports whether the sentence at offset is laid out as the answer to a query before it.
func IsAnswer(text string, offset int32) bool {
	return offset > 0 && (text[offset-1] == ' ' || text[offset-1] == '\t') || answerStart.MatchString(text[offset:min(len(text), int(offset)+64)])
}

func (r *runner) looksLikeSWI() bool {
	return strings.HasPrefix(r.text, "%! ") || slices.ContainsFunc(dialect.SWIMarks, func(mark string) bool { return strings.Contains(r.opening(), mark) })
}

// opening is the part of the text that is searched for signs, on every edit. A longer file has shown its system by then.
func (r *runner) opening() string { return r.text[:min(len(r.text), 48<<10)] }

func (r *runner) findForeignSigns() {
	for mark, dialects := range dialect.Marks {
		if at := strings.Index(r.opening(), mark); at >= 0 && r.sentenceAt(at) != "" {
			r.Hinted |= dialects
		}
	}
	libraries := map[string]bool{}
	for i := range r.Steps {
		if spec := r.Steps[i].Spec; spec.Alias != "" {
			libraries[spec.Path] = true
		}
	}
	if r.hasDoLoop() {
		r.narrow(dialect.Of(syntax.SICStus))
	}
	for _, call := range dialect.Calls {
		// GNU Prolog has neither libraries nor modules.
		inReach := libraries[call.Library] || call.Library == "" && (!call.Dialects.Has(syntax.GNU) || len(libraries) == 0 && !r.IsModule)
		if inReach && r.calls(call) {
			r.Calls, r.Hash = append(r.Calls, call), r.Hash.Key(call.Key)
		}
	}
}

var loopBody = regexp.MustCompile(`^[^.]*\)\s+do\s`)

// hasDoLoop looks for SICStus's `foreach(X, Xs) do Goal`, in a file that cannot have that operator from its own project.
func (r *runner) hasDoLoop() bool {
	if slices.ContainsFunc(r.Steps, func(step Step) bool {
		return step.Operators != nil || step.Kind == Load && step.Spec.Alias != "library"
	}) {
		return false
	}
	for _, iterator := range []string{"foreach", "fromto", "for"} {
		for offset := range argumentsOf(r.opening(), iterator) {
			if r.sentenceAt(offset) != "" && loopBody.MatchString(r.text[offset:min(len(r.text), offset+400)]) {
				return true
			}
		}
	}
	return false
}

func (r *runner) calls(call *dialect.Call) bool {
	const maxTries = 16
	tries := 0
	for offset := range argumentsOf(r.opening(), call.Name) {
		if r.sentenceAt(offset) == "" {
			continue
		}
		if tries++; tries > maxTries || countArguments(r.text[offset:]) == call.Arity {
			return tries <= maxTries
		}
	}
	return false
}

// countArguments counts up to the bracket that closes the arguments. It needs no operators.
func countArguments(text string) int {
	count, depth := 1, 0
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case '\'', '"':
			i = quoteEnd(text, i) - 1
		case '%':
			i = lineEnd(text, i) - 1
		case ',':
			if depth == 0 {
				count++
			}
		}
	}
	return count
}

var dialectComment = regexp.MustCompile(`(?m)^[%/* \t]*shlsp:[ \t]*dialect[ \t]+(\w+)`)

// namedDialect reads a `% shlsp: dialect NAME` comment before the first sentence, a `#!` line or an Emacs mode line.
func (r *runner) namedDialect() dialect.Set {
	heading := r.text
	if len(r.sentences) > 0 {
		heading = heading[:r.sentences[0].Start]
	}
	if strings.Contains(heading, "shlsp:") {
		if found := dialectComment.FindStringSubmatch(strings.TrimPrefix(heading, "\uFEFF")); found != nil {
			if named, ok := syntax.DialectNamed(found[1]); ok {
				return dialect.Of(named)
			}
		}
	}
	line := strings.ToLower(r.text[:lineEnd(r.text[:min(len(r.text), 200)], 0)])
	if strings.HasPrefix(line, "#!") || strings.Contains(line, "-*-") {
		for d := range dialect.All.Members() {
			if d != syntax.ISO && strings.Contains(line, dialect.SystemName(d)) {
				return dialect.Of(d)
			}
		}
	}
	return 0
}

// signInDirective goes by the directive's first word, as the rest may need the operators of its system.
func (r *runner) signInDirective(sentence string) {
	name := headName(strings.TrimLeft(sentence, ":?- \t\r\n("))
	if dialects := dialect.Directives[name]; dialects != 0 && len(r.clausesNamed(name)) == 0 {
		if dialects.Has(syntax.SWI) || r.portable {
			r.Hinted |= dialects &^ dialect.Of(syntax.SWI)
		} else {
			r.narrow(dialects)
		}
	}
}

// usePackages reads Ciao's packages. In their place in module/3, SWI-Prolog takes the dialects that it is to emulate.
func (o *Outline) usePackages(list *syntax.Term) {
	emulated := []string{"swi", "sicstus", "sicstus4", "yap", "xsb", "hprolog", "ifprolog", "bim", "commons"}
	for name := range terms.Members(list) {
		if name.Kind == syntax.Atom && slices.Contains(emulated, name.Name) {
			return
		}
	}
	o.Declared = dialect.Of(syntax.Ciao)
	for name := range terms.Members(list) {
		switch spec := SpecOf(name); {
		case slices.Contains(plainPackages, spec.Path):
		case strings.HasPrefix(spec.Path, "clp"), spec.Path == "tabling":
			o.add(Step{Kind: Load, Loading: Loading{Spec: Spec{Alias: "library", Path: spec.Path}}})
		default:
			o.add(Step{Kind: Extend, Name: name.String()})
			o.add(Step{Kind: Load, Loading: Loading{Spec: spec, Include: true, OrLibrary: spec.Alias == "", IfFound: true}})
		}
	}
}

// plainPackages lists the packages of Ciao that leave the syntax and the meaning of clauses as they are here.
var plainPackages = []string{
	"assertions", "regtypes", "nativeprops", "basicmodes", "isomodes", "modes", "doccomments", "rtchecks", "nortchecks",
	"classic", "default", "iso", "iso_strict", "pure", "noprelude", "dcg", "hiord", "datafacts", "dynamic", "dynamic_clauses",
	"runtime_ops", "unittestdecls", "unittestprops",
}
