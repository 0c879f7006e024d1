package index

import (
	"path"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// libraryPrefix is how much of a name must be typed before libraries outside the catalogue are offered,
// since each of them has to be read.
const libraryPrefix = 3

// known is a predicate that a module may see. Whether it does is costly to tell, and so is asked last.
type known struct {
	program.Key
	fit fit
	// definition is set for one of the workspace.
	definition *program.Predicate
	visible    func() bool
}

// eachKnown visits the names that may mean something in a module, some of them more than once. Under a
// qualifier only that module's own are visible.
func (ix *Index) eachKnown(file *program.File, module program.ModuleID, qualifier string, visit func(known)) {
	bases := ix.baseModules(file.Path)
	for _, m := range ix.program.Modules() {
		showsAll := m.ID == module || m.Name == "user" || slices.Contains(bases, m.ID)
		for _, p := range m.Predicates {
			if m.ID == module || qualifier == "" && (showsAll || p.Exported) {
				visit(known{p.Key, inWorkspace, p, func() bool { return ix.program.Resolve(module, p.Key).Predicate == p }})
			}
		}
	}
	elsewhere := func(key program.Key, rank fit) {
		visit(known{Key: key, fit: rank, visible: func() bool { return qualifier != "" || ix.sees(file, module, key) }})
	}
	for _, b := range builtins.All() {
		inDialect := len(b.Dialects) == 0 || slices.Contains(b.Dialects, file.Dialect)
		if isWord(b.Name) && inDialect && (qualifier == "" || b.Library != "" && path.Base(b.Library) == qualifier) {
			elsewhere(program.Key{Name: b.Name, Arity: len(b.Arguments)}, builtIn)
		}
	}
	if qualifier != "" {
		return
	}
	// These bring in the names that imports give, and the library predicates already in use.
	for _, ref := range ix.scan(file.Path).references {
		if ref.from == module && isWord(ref.term.Name) && (ref.Library != "" || ref.term.Name != ref.Name) {
			elsewhere(program.Key{Name: ref.term.Name, Arity: ref.Arity}, inUse)
		}
	}
	for _, load := range ix.scan(file.Path).loads {
		for _, key := range ix.program.LibraryExports(load.Library) {
			elsewhere(key, builtIn)
		}
	}
	for name, arity := range builtins.AllAutoloaded() {
		elsewhere(program.Key{Name: name, Arity: arity}, inLibrary)
	}
}

func (c *completer) startsWithTyped(name string, least int) bool {
	c.more = c.more || len(c.typed) < least
	return len(c.typed) >= least && strings.HasPrefix(name, c.typed)
}

func (c *completer) addPredicates() {
	c.eachKnown(c.file, c.module, c.qualifier, func(one known) {
		key, p := one.Key, one.definition
		// A head that is being typed is not yet a predicate to call.
		isTyped := p != nil && len(p.Clauses) == 1 && p.Path == c.Path && p.Clauses[0].Source.Start == c.word.Start
		if _, matches := closeness(key.Name, c.typed); !matches || isTyped || one.fit == inLibrary && !c.startsWithTyped(key.Name, libraryPrefix) {
			return
		}
		c.addPredicate(key, p, one.fit, "", func(choice *Choice) bool {
			if !one.visible() {
				return false
			}
			callee, hasSource := c.callee(c.module, key)
			choice.Label, choice.Callee = callee.Indicator(), &callee
			if from := (origin{library: callee.Symbol.Library}); c.slot.kind == goalSlot && c.qualifier == "" && c.leansOnAutoload(key, from) {
				choice.Import, choice.From = c.importing(c.file, c.at, from, key), from.spec(c.Index, c.file)
			}
			return hasSource
		})
	})
}

// leansOnAutoload reports whether only autoloading gives a name, in a file whose author says what it needs.
func (c *completer) leansOnAutoload(key program.Key, from origin) bool {
	loads := c.scan(c.Path).loads
	if from.library == "" || builtins.Autoloaded(key.Name, key.Arity) != from.library || c.file.Dialect != "swi" {
		return false
	}
	isCareful := exportList(c.file) != nil || slices.ContainsFunc(loads, func(load program.Load) bool { return load.Library != "" })
	return isCareful && !slices.ContainsFunc(loads, func(load program.Load) bool {
		list := importList(load)
		return slices.Contains(c.program.LibraryExports(load.Library), key) && (list == nil || slices.Contains(listedKeys(list), key))
	})
}

// addPredicate adds a name that may be called. Its definition may be nil.
func (c *completer) addPredicate(key program.Key, definition *program.Predicate, rank fit, from string, finish func(*Choice) bool) {
	isOtherKind := definition != nil && c.slot.kind == goalSlot && definition.Grammar != c.slot.grammar && c.qualifier == ""
	if key.Arity < c.slot.extra || isOtherKind || !isWord(key.Name) {
		rank += misfit
	}
	choice := Choice{Kind: PredicateChoice, Text: syntax.QuoteAtom(key.Name), Word: key.Name, From: from}
	c.add(candidate{Choice: choice, arity: key.Arity, fit: rank, finish: finish})
}

// addImportable adds what other modules and libraries export, each with the edit that imports it.
func (c *completer) addImportable() {
	if c.qualifier != "" {
		return
	}
	offer := func(key program.Key, from origin, rank fit) {
		callee := Callee{Symbol: Symbol{Library: from.library, Key: key}, Name: syntax.QuoteAtom(key.Name)}
		if from.library == "" {
			callee.Predicate = c.definitionIn(from, key)
		}
		c.addPredicate(key, callee.Predicate, rank, from.spec(c.Index, c.file), func(choice *Choice) bool {
			if c.sees(c.file, c.module, key) {
				return false
			}
			if b := builtins.Lookup(key.Name, key.Arity); b != nil && from.library != "" && b.Library == from.library {
				callee.Builtin = b
			}
			if callee.Predicate = c.definitionIn(from, key); callee.Known() {
				choice.Callee = &callee
			}
			choice.Label, choice.Import = callee.Indicator(), c.importing(c.file, c.at, from, key)
			return true
		})
	}
	for _, module := range c.program.Modules() {
		for _, p := range module.Predicates {
			if p.Exported && c.startsWithTyped(p.Name, 1) {
				if from, ok := c.originOf(module, c.file); ok {
					offer(p.Key, from, notImported)
				}
			}
		}
	}
	for key := range c.program.Exporters() {
		if c.startsWithTyped(key.Name, libraryPrefix) {
			for _, from := range c.librariesWith(key, c.file) {
				offer(key, from, inLibrary)
			}
		}
	}
}

// addIndicator adds Name/Arity, unless the list in hand has it already.
func (c *completer) addIndicator(key program.Key, rank fit, listed []program.Key, definition func() *program.Predicate) {
	if slices.Contains(listed, key) {
		return
	}
	choice := Choice{Kind: PredicateChoice, Text: syntax.QuoteAtom(key.Name), Word: key.Name + "//"}
	c.add(candidate{Choice: choice, arity: key.Arity, fit: rank, finish: func(choice *Choice) bool {
		p := definition()
		choice.Text = writeIndicator(c.file, key, p)
		choice.Label, choice.Word = choice.Text, key.Name+aritySuffix(key.Arity, p)
		if p != nil {
			choice.Callee = &Callee{Callee: goals.Callee{Predicate: p}}
		}
		return true
	}})
}

// listedAround lists the indicators of the sentence at the cursor, other than the one that is being typed.
func (c *completer) listedAround() (keys []program.Key) {
	var before [2]syntax.Token
	start := c.lead.Start
	for token := range syntax.Tokens(c.file.Text[start:], c.file.Options) {
		if token.Kind == syntax.TokenEnd {
			break
		}
		if span := (syntax.Span{Start: start + before[0].Start, End: start + token.End}); token.Kind == syntax.TokenNumber && !span.Contains(c.Offset) {
			if indicator, err := syntax.ReadTermIn(c.file.Text, span, c.file.Options); err == nil {
				keys = append(keys, listedKeys(indicator.Term)...)
			}
		}
		before = [2]syntax.Token{before[1], token}
	}
	return keys
}

// addIndicators adds the module's own predicates, for its export list or a declaration.
func (c *completer) addIndicators() {
	module := c.program.Module(c.module)
	if module == nil {
		return
	}
	listed := c.listedAround()
	for _, p := range module.Predicates {
		// The name that is being typed may itself have declared one.
		if len(p.Clauses) > 0 || p.Path != c.Path || sentenceAt(c.file, int(p.Span.Start)) != sentenceAt(c.file, c.Offset) {
			c.addIndicator(p.Key, expected, listed, func() *program.Predicate { return p })
		}
	}
}

// addImports adds the exports of the file that the directive loads.
func (c *completer) addImports() {
	spec, err := syntax.ReadTermIn(c.file.Text, c.slot.source, c.file.Options)
	if err != nil {
		return
	}
	from, listed := c.originNamed(c.file, spec.Term), c.listedAround()
	for _, key := range c.exportsOf(from) {
		c.addIndicator(key, expected, listed, func() *program.Predicate { return c.definitionIn(from, key) })
	}
}

// directives are the commonest, and those that are no predicates and so have no sentence in the catalogue.
var directives = []struct {
	program.Key
	doc string
}{
	{program.Key{Name: "module", Arity: 2}, "Makes the file a module, which exports the listed predicates."},
	{program.Key{Name: "include", Arity: 1}, "Reads the text of a file as if it stood here."},
	{program.Key{Name: "encoding", Arity: 1}, "Says how the rest of the file is encoded."},
	{program.Key{Name: "if", Arity: 1}, "Loads what follows only if the goal succeeds."},
	{program.Key{Name: "elif", Arity: 1}, "Loads what follows if no earlier branch was taken, and the goal succeeds."},
	{program.Key{Name: "else"}, "Loads what follows if no earlier branch was taken."},
	{program.Key{Name: "endif"}, "Ends what `:- if` began."},
	{program.Key{Name: "begin_tests", Arity: 1}, "Begins a unit of tests."},
	{program.Key{Name: "end_tests", Arity: 1}, "Ends a unit of tests."},
	{Key: program.Key{Name: "initialization", Arity: 1}},
	{Key: program.Key{Name: "initialization", Arity: 2}},
	{Key: program.Key{Name: "op", Arity: 3}},
	{Key: program.Key{Name: "set_prolog_flag", Arity: 2}},
	{Key: program.Key{Name: "style_check", Arity: 1}},
}

func (c *completer) addDirectives() {
	offer := func(key program.Key, doc string) {
		choice := Choice{Kind: DirectiveChoice, Label: key.String(), Text: key.Name, Doc: doc}
		if b := builtins.Lookup(key.Name, key.Arity); b != nil && doc == "" {
			choice.Callee = &Callee{Callee: goals.Callee{Builtin: b}}
		}
		c.add(candidate{Choice: choice, arity: key.Arity, fit: usedAlike})
	}
	for _, directive := range directives {
		offer(directive.Key, directive.doc)
	}
	for _, b := range builtins.All() {
		if b.Does(builtins.Declares|builtins.Loads) && !b.Does(builtins.AddsClauses) && isWord(b.Name) &&
			(len(b.Dialects) == 0 || slices.Contains(b.Dialects, c.file.Dialect)) {
			offer(program.Key{Name: b.Name, Arity: len(b.Arguments)}, "")
		}
	}
}
