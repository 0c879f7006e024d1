package assemble

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/source"
	"prolog-shlsp/workspace/internal/terms"
)

// Module is a module with what it was built from. It is immutable.
type Module struct {
	*program.Module
	recipe digest.Sum
	files  []*source.File
	// provided holds each answer of isProvided that the module rests on.
	provided map[program.Key]bool
}

// Follows reports whether building the recipe would give an equal module.
func (m *Module) Follows(recipe *Recipe, graph *link.Graph, files Files) bool {
	if m.recipe != recipe.Hash || !slices.EqualFunc(m.files, recipe.Parts, func(file *source.File, part Part) bool {
		return file == files(part.Path)
	}) {
		return false
	}
	for key, provided := range m.provided {
		if isProvided(graph, recipe.Unit, key) != provided {
			return false
		}
	}
	return true
}

// isProvided reports whether a name means something in a unit that does not define it, going by export lists alone.
func isProvided(graph *link.Graph, unit *link.Unit, key program.Key) bool {
	for ; unit != nil; unit = unit.Parent {
		exports := func(other *link.Unit, key program.Key) bool { return other != unit && other.Exports[key] }
		if graph.Imported(unit, key, exports).Found() {
			return true
		}
	}
	return false
}

type builder struct {
	*Module
	*Recipe
	graph *link.Graph
	// drafts holds every predicate that something was said of, whether or not it exists.
	drafts map[program.Key]*draft
	order  []*draft
	expander
}

type draft struct {
	program.Predicate
	made
	exists, hasRules bool
	// consulted is the file of the last clause, and mixed is set if an earlier one came from another.
	consulted string
	mixed     bool
}

// Build builds a module. It returns nil if ctx is cancelled.
func Build(ctx context.Context, recipe *Recipe, graph *link.Graph, files Files, isLibrary bool) *Module {
	module := &program.Module{ID: recipe.ID, Name: recipe.Name, Library: isLibrary}
	b := builder{
		Module: &Module{Module: module, recipe: recipe.Hash, provided: map[program.Key]bool{}},
		Recipe: recipe, graph: graph, drafts: map[program.Key]*draft{},
	}
	for _, expansion := range recipe.Expansions {
		b.activate(expansion)
	}
	for _, part := range recipe.Parts {
		file := files(part.Path)
		b.files = append(b.files, file)
		items := file.Items
		if part.Owner != recipe.Unit {
			items = file.Qualified[recipe.Name]
		}
		for i, item := range file.Cut(items, part.Piece) {
			if i%1024 == 0 && ctx.Err() != nil {
				return nil
			}
			if item.Module == "" || item.Module == recipe.Name {
				b.add(item, part)
			}
		}
	}
	b.applyExpansions()
	if unit := recipe.Unit; unit != nil && !b.Incomplete {
		b.Incomplete, b.Lacks = unit.Incomplete, unit.Lacks
	}
	b.addUnseenExports()
	b.listUnmet(files)
	b.imply()
	b.finish()
	return b.Module
}

func (b *builder) draft(key program.Key) *draft {
	d := b.drafts[key]
	if d == nil {
		d = &draft{}
		d.PredicateID = program.PredicateID{Module: b.Recipe.ID, Key: key}
		b.drafts[key] = d
	}
	return d
}

// define makes a predicate exist. Its place is that of its first clause, or else of its first declaration.
func (b *builder) define(key program.Key, at place) *draft {
	d := b.draft(key)
	if !d.exists {
		d.exists, b.order = true, append(b.order, d)
		d.Path, d.Span = at.path, at.span
	}
	return d
}

func (b *builder) add(item source.Item, part Part) {
	if part.Conditional && item.Clause != nil {
		item.Clause = conditional(item.Clause)
	}
	switch item.Kind {
	case source.Clause, source.GrammarRule:
		b.addClause(item, part)
	case source.Directive:
		if !b.expandsDirective(item.Clause) {
			b.Directives = append(b.Directives, item.Clause)
		}
	case source.Declared:
		b.addDeclaration(item, part.Path)
	case source.Entry:
		entry := item.Entry
		entry.Module = b.Recipe.ID
		b.Entries = append(b.Entries, entry)
	case source.Unseen:
		b.Incomplete = true
	case source.Assumes:
		if !slices.Contains(b.Assumptions, item.Doc) {
			b.Assumptions = append(b.Assumptions, item.Doc)
		}
	case source.Constraints:
		b.Rewriter = "CHR"
	case source.Translated:
		b.Rewriter = cmp.Or(b.Rewriter, "the package "+item.Key.Name)
	case source.Expands:
		b.activate(item.Expansion)
		b.own[item.Expansion] = true
	}
}

func (b *builder) addClause(item source.Item, part Part) {
	clause := item.Clause
	at := place{clause.Path, clause.Head.Span}
	d := b.define(item.Key, at)
	if len(d.Clauses) == 0 {
		d.Path, d.Span = at.path, at.span
	} else if d.consulted != part.Consulted {
		d.mixed = true
	}
	d.consulted = part.Consulted
	d.Clauses = append(d.Clauses, clause)
	d.Grammar = d.Grammar || item.Kind == source.GrammarRule
	d.hasRules = d.hasRules || clause.Body != nil
	b.expandClause(d, clause)
}

func conditional(clause *program.Clause) *program.Clause {
	if clause.Conditional {
		return clause
	}
	doubted := *clause
	doubted.Conditional = true
	doubted.Hash = digest.Clause(&doubted)
	return &doubted
}

func (b *builder) addDeclaration(item source.Item, path string) {
	d, traits := b.draft(item.Key), item.Traits
	if traits&source.Defining != 0 || item.Implied != nil {
		b.define(item.Key, place{path, item.Span})
	} else if d.Path == "" {
		d.Path, d.Span = path, item.Span
	}
	d.Dynamic = d.Dynamic || traits&source.Dynamic != 0
	d.Multifile = d.Multifile || traits&source.Multifile != 0
	d.Det = d.Det || traits&source.Det != 0
	d.Discontiguous = d.Discontiguous || traits&source.Discontiguous != 0
	d.Tabled = d.Tabled || traits&source.Tabled != 0
	d.Generated = d.Generated || traits&source.Generated != 0
	d.Transparent = d.Transparent || traits&source.Transparent != 0
	d.Public = d.Public || traits&source.Public != 0
	d.Rewritten = d.Rewritten || traits&source.Rewritten != 0
	d.Hook = d.Hook || traits&source.Hook != 0
	if item.Implied != nil {
		d.Implied = append(d.Implied, item.Implied)
	}
	d.Doc = cmp.Or(d.Doc, item.Doc)
	d.Modes = append(d.Modes, item.Modes...)
	if item.Meta != nil {
		d.Meta = item.Meta
	}
	if item.Aggregates != nil {
		d.Aggregates = item.Aggregates
	}
}

func (b *builder) isProvided(key program.Key) bool {
	b.provided[key] = isProvided(b.graph, b.Unit, key)
	return b.provided[key]
}

func (b *builder) isKnownOutside(key program.Key) bool {
	_, autoloaded := b.graph.Library.Autoload(key)
	return autoloaded || builtins.Lookup(key.Name, key.Arity) != nil || b.isProvided(key)
}

// addUnseenExports takes an export with no definition to come from the code that no source shows.
func (b *builder) addUnseenExports() {
	if b.Unit == nil || !b.Incomplete {
		return
	}
	for _, key := range slices.SortedFunc(maps.Keys(b.Unit.Exports), program.Key.Compare) {
		d := b.draft(key)
		if builtin := builtins.Lookup(key.Name, key.Arity); !d.exists && (builtin == nil || builtin.Library != "") && !b.isProvided(key) {
			b.define(key, place{cmp.Or(d.Path, b.Unit.Path), d.Span})
			d.extended, d.Generated = b.onlyExpansionsHide, !b.onlyExpansionsHide
		}
	}
}

// listUnmet finds where the module's lists name a predicate that it does not define, or that is not exported.
func (b *builder) listUnmet(files Files) {
	if b.Unit == nil {
		return
	}
	for _, list := range b.Unit.Lists {
		unmet := map[program.Key]bool{}
		for _, key := range list.Keys {
			if d := b.drafts[key]; list.From != "" || d == nil || !d.exists {
				unmet[key] = true
			}
		}
		if sentence := files(list.Path).DirectiveOf(list.Step); sentence != nil && len(unmet) > 0 {
			sentence.Term.Walk(func(t *syntax.Term) bool {
				if _, key, ok := terms.Indicator("", t); ok && unmet[key] {
					delete(unmet, key)
					b.Unmet = append(b.Unmet, program.Unmet{Key: key, Path: list.Path, Span: t.Span, From: list.From, Exports: list.Exports})
				}
				return true
			})
		}
	}
}

func (b *builder) finish() {
	// Clauses for the system's modules and for a library's are hooks, and others may stand beside them.
	foreign := b.Unit == nil && len(b.order) > 0 &&
		(b.Recipe.Name == "prolog" || b.Recipe.Name == "system" || b.graph.Library.OfModule(b.Recipe.Name) != nil)
	b.Incomplete = b.Incomplete || foreign && (b.Recipe.Name == "prolog" || b.Recipe.Name == "system")
	// A module that no file declares, and that has a hook, is some library's.
	b.Incomplete = b.Incomplete || b.Unit == nil && b.Recipe.Name != "user" && len(b.order) > 0 &&
		(slices.ContainsFunc(b.order, func(d *draft) bool { return d.Multifile }) || library.IsFamily(b.Recipe.Name))
	scope := digest.Sum(0).Text(string(b.Recipe.ID)).Bools(b.Incomplete)
	if b.Unit != nil {
		scope = scope.Sum(b.Unit.Hash)
	}
	b.Predicates = slices.Grow(b.Predicates, len(b.order))
	b.ByKey = make(map[program.Key]*program.Predicate, len(b.order))
	for _, d := range b.order {
		d.Exported = b.Unit != nil && (b.Unit.Exports[d.Key] || b.Unit.ExportsAll)
		hook := builtins.HookOf(b.Recipe.Name, d.Name, d.Arity)
		d.Multifile = d.Multifile || foreign || hook == builtins.Open
		d.Hook = d.Hook || hook != builtins.NoHook
		d.Public = d.Public || foreign || d.Hook
		// Where its clauses are left out, the name means the library's predicate, or foreign code's.
		if len(d.Clauses) > 0 && !slices.ContainsFunc(d.Clauses, isCertain) && (b.Incomplete || b.isKnownOutside(d.Key)) {
			d.Generated, d.Implied = true, nil
		}
		// A file that defines a predicate again wipes out the clauses of the one before.
		if d.mixed && !d.Multifile {
			for i, clause := range d.Clauses {
				d.Clauses[i] = conditional(clause)
			}
		}
		d.Hash = hashPredicate(&d.Predicate)
		b.Predicates = append(b.Predicates, &d.Predicate)
		b.ByKey[d.Key] = &d.Predicate
		scope += digest.Sum(0).Key(d.Key)
	}
	b.Scope = uint64(scope)
}

func isCertain(clause *program.Clause) bool { return !clause.Conditional }

func hashPredicate(p *program.Predicate) uint64 {
	sum := digest.Sum(0).Bools(p.Exported, p.Dynamic, p.Multifile, p.Discontiguous, p.Det, p.Tabled, p.Transparent, p.Public, p.Grammar, p.Generated, p.Rewritten, p.Hook)
	for _, clause := range p.Implied {
		sum = sum.Number(clause.Hash)
	}
	for _, clause := range p.Clauses {
		sum = sum.Number(clause.Hash)
	}
	for _, meta := range p.Meta {
		sum = sum.Text(meta)
	}
	for _, aggregate := range p.Aggregates {
		sum = sum.Int(aggregate.Argument).Key(aggregate.With)
	}
	return uint64(sum)
}
