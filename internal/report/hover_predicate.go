package report

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	longDoc      = 600
	shortDoc     = 200
	notReached   = "No entry reaches this, or it is not analysed yet."
	notAnalysed  = "This clause could not be analysed, so it is taken to bind its arguments in any way."
	neverEntered = "No call from the entries enters this clause."
)

func (e *Explainer) explainHead(c *clause, head *goal) document {
	var notes document
	switch {
	case len(head.moments) > 0:
		if worstCycle(head) >= facts.Likely {
			notes.paragraph(strong("Matching this head"), " ", cycleVerdicts[worstCycle(head)])
		}
	case c.skipped:
		notes.paragraph(notAnalysed)
	case c.isUnreached() && len(e.predicate(c.definition).patterns) > 0:
		notes.paragraph(neverEntered)
	}
	return e.explainPredicate(c.definition, notes, c.Path)
}

// explainCallee tells what a name means, apart from any one call.
func (e *Explainer) explainCallee(to goals.Callee, key program.Key, here string) (d document) {
	if to.Predicate != nil && to.Library == "" {
		return e.explainPredicate(to.Predicate, nil, here)
	}
	e.introduce(&d, to, key, longDoc)
	return d
}

// introduce starts a hover with a callee's signature and documentation.
func (e *Explainer) introduce(d *document, to goals.Callee, key program.Key, docLength int) {
	definition := to.Predicate
	var label, home, doc string
	switch {
	case definition != nil:
		label, doc = e.Signature(definition).Label, definition.Doc
		if module := e.moduleName(definition.Module); module != "user" {
			home = "  % in module " + syntax.QuoteAtom(module)
		}
	case to.Builtin != nil:
		label, home, doc, to.Library = BuiltinSignature(to.Builtin).Label, "  % built in", to.Builtin.Doc, to.Builtin.Library
	case to.Library != "":
		label = keyText(key)
	default:
		return
	}
	if to.Library != "" {
		home = "  % from library(" + to.Library + ")"
	}
	d.prolog(label + home)
	d.documentation(doc, docLength)
}

var plDocCode = strings.NewReplacer("=|", "`", "|=", "`")

// documentation adds the first paragraphs of a comment, up to its tags, as text with only its code spans kept.
func (d *document) documentation(doc string, length int) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(doc, "\r", ""), "\n\n") {
		text := plDocCode.Replace(strings.Join(strings.Fields(paragraph), " "))
		if length <= 0 || strings.HasPrefix(text, "@") {
			return
		}
		parts := strings.Split(shorten(text, max(length, shortDoc)), "`")
		if len(parts)%2 == 0 || slices.Contains(parts[min(1, len(parts)-1):len(parts)-1], "") {
			parts = []string{strings.Join(parts, "`")}
		}
		var p phrase
		for i, part := range parts {
			if part != "" {
				p = append(p, piece{part, []style{prose, literal}[i%2]})
			}
		}
		d.paragraph(p)
		length -= max(len(text), shortDoc)
	}
}

func (e *Explainer) explainPredicate(definition *program.Predicate, notes document, here string) (d document) {
	p := e.predicate(definition)
	e.introduce(&d, goals.Callee{Predicate: definition}, definition.Key, longDoc)
	if len(p.patterns) == 0 {
		d.paragraph(notReached)
		return d
	}
	b := e.predicateBasis(p, here)
	b.glossary = glossary(e.describePatterns(&d, p, here), p.overall())
	d = append(d, notes...)
	e.explainBasis(&d, b)
	return d
}

// describePatterns adds a table for each of the first patterns, and reports whether they use the word linear.
func (e *Explainer) describePatterns(d *document, p *predicate, here string) (linear bool) {
	table := func(c *change) {
		d.table(c, "Argument", "On call", "On success")
		linear = linear || c.uses(linearWord)
	}
	// A pattern takes a line for each argument, and four more.
	const maxLines, minTables = 48, 3
	shown := p.patterns
	if tables := max(maxLines/(min(p.Arity, maxRows)+4), minTables); len(shown) > tables {
		shown = shown[:tables-1]
		d.paragraph(strong("All "+plural(len(p.patterns), "call pattern")+" together"),
			" (the first ", len(shown), " follow, and the picture has more)")
		table(p.overall())
	}
	for i, pattern := range shown {
		heading := say(strong("Called"))
		if len(p.patterns) > 1 {
			heading = say(strong("Pattern "+strconv.Itoa(i+1)+" of "+strconv.Itoa(len(p.patterns))), ", called")
		}
		if callers := e.callers(p, pattern.uses, here); callers != nil {
			heading = say(heading, " by ", callers)
		}
		d.paragraph(heading)
		c := p.change(pattern.uses)
		table(c)
		if !c.allGround() {
			d.paragraph(p.groups(pattern))
		}
	}
	return linear
}

// groups writes a pattern's states as an entry would, as "[[A,B^inf],[C]]".
func (p *predicate) groups(pattern *pattern) phrase {
	var successes []abstract.State
	for _, u := range pattern.uses {
		if u.Success() != nil {
			successes = append(successes, u.Success())
		}
	}
	text := say("Sharing groups: ", groupsText([]abstract.State{pattern.uses[0].Call()}, p.names), " on call")
	if successes != nil {
		text = say(text, ", ", groupsText(successes, p.names), " on success")
	}
	return text
}

// groupsText gives only their number if the groups would not fit a line. A clique stands for many.
func groupsText(states []abstract.State, names []string) phrase {
	const maxLength = 60
	var texts []string
	seen := map[string]bool{}
	for _, state := range states {
		description := state.Describe()
		if len(description.Cliques) > 0 {
			return say("many")
		}
		for _, group := range description.Groups {
			if text := groupText(group, names); !seen[text] {
				texts, seen[text] = append(texts, text), true
			}
		}
	}
	switch text := strings.Join(texts, ","); {
	case text == "":
		return say("none")
	case len(text) <= maxLength:
		return say(code("[" + text + "]"))
	}
	return say(len(texts))
}

func groupText(group abstract.Group, names []string) string {
	members := make([]string, len(group))
	for i, o := range group {
		members[i] = names[o.Var]
		if o.Count == abstract.Many {
			members[i] += "^inf"
		} else if o.Count > 1 {
			members[i] += "^" + strconv.Itoa(o.Count)
		}
	}
	return "[" + strings.Join(members, ",") + "]"
}
