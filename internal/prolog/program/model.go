// Package program is a loaded set of Prolog files as immutable data: modules, predicates and clauses.
// Between two snapshots of a workspace, a File or Module that did not change is the same pointer.
package program

import (
	"cmp"
	"path/filepath"
	"strconv"

	"prolog-shlsp/internal/prolog/syntax"
)

// Program is one state of a workspace. Its methods are safe for concurrent use.
type Program interface {
	Loader
	// Files lists the workspace's files and those that they load, libraries apart, by path.
	Files() []*File
	// File returns the file with that path, which may be a library file already read, or nil.
	File(path string) *File
	// Modules lists the modules of Files, by ID.
	Modules() []*Module
	// Module returns a module of the workspace or of a library already read, or nil.
	Module(id ModuleID) *Module
	// ModulesOf lists the modules that a file is loaded into: several, if unrelated scripts share it.
	ModulesOf(path string) []*Module
	// Qualified returns the module that `name:Goal` means in from, or "" if there is none.
	Qualified(from ModuleID, name string) ModuleID
	// Resolve finds what key means in a module: its own predicate, an import, one of user's, or an
	// autoloaded one. It reads no library source, and knows nothing of built-ins.
	Resolve(from ModuleID, key Key) Resolution
	// Arities lists, in order, the arities at which Resolve finds name in the workspace.
	Arities(from ModuleID, name string) []int
	// LibraryPredicate reads the source behind a Resolution's Library. It is nil if that is not on disk.
	LibraryPredicate(Resolution) *Predicate
	// LibraryFile reads the source of a library, named as "dcg/basics". It is nil if that is not on disk.
	LibraryFile(name string) *File
}

// Resolution is what a name means in a module. With neither Predicate nor Library, it means nothing.
type Resolution struct {
	// Predicate is the definition, if it is in the workspace (or, seen from a library, in its own module).
	Predicate *Predicate
	// Library names the library outside the workspace that provides it, as "lists" or "dcg/basics".
	Library string
	// Key is the name in the defining module, which an import may have renamed.
	Key Key
}

// Key is a predicate's name and arity. A grammar rule has its translated arity.
type Key struct {
	Name  string
	Arity int
}

func (k Key) String() string { return k.Name + "/" + strconv.Itoa(k.Arity) }

// Compare orders keys by name, and then by arity.
func (k Key) Compare(other Key) int {
	return cmp.Or(cmp.Compare(k.Name, other.Name), cmp.Compare(k.Arity, other.Arity))
}

// ModuleID tells modules apart, and stays the same across edits. Each unrelated script has its own user.
type ModuleID string

// PredicateID names a predicate across edits.
type PredicateID struct {
	Module ModuleID
	Key
}

// Module is a name space of predicates.
type Module struct {
	ID   ModuleID
	Name string
	// Library is set for a module outside the workspace.
	Library bool
	// Predicates holds what the module defines or declares, in source order.
	Predicates []*Predicate
	ByKey      map[Key]*Predicate
	// Directives holds the directives that run a goal, with `initialization` unwrapped, and the bodies
	// of unit tests, as clauses with no Head. Declarations are not among them.
	Directives []*Clause
	// Entries holds the `% shlsp: entry` comments and Ciao's `:- entry`.
	Entries []Entry
	// Scope changes whenever Resolve, Arities or Qualified may answer otherwise because of this module.
	Scope uint64
	// Rewriter names what may rewrite the module's clauses as they load, such as "term_expansion/2" or "CHR".
	Rewriter string
	// Incomplete is set if the module may see predicates that no source shows: it loads a file that
	// was not found or foreign code, or has a directive that may generate predicates.
	Incomplete bool
	// Assumptions holds what the facts take for granted because of the built-ins that the module calls.
	Assumptions []string
	// Lacks lists the files that were not found, if they alone make it Incomplete.
	Lacks []*Missing
	// Unmet lists the exports that it does not define itself, and the imports that their module does not export.
	Unmet []Unmet
}

// Unmet is a predicate in an export list or an import list.
type Unmet struct {
	Key
	Path string
	Span syntax.Span
	// From is the file or the library of an import, as it is written, and Exports lists what that does export.
	From    string
	Exports []Key
}

// Predicate is a predicate's clauses and declarations.
type Predicate struct {
	PredicateID
	Clauses []*Clause
	// Path and Span locate the first clause, or the declaration of a predicate that has none.
	Path string
	Span syntax.Span
	// Hash covers the clauses' hashes and every field below except Doc and Modes.
	Hash uint64

	Exported, Dynamic, Multifile, Discontiguous, Tabled, Transparent bool
	// Det is set by `:- det`.
	Det bool
	// Public is set by `:- public`, and for a hook that the system calls, such as attr_unify_hook/2.
	Public bool
	// Hook is set if the system or a library may call it with anything, whatever the entries are.
	Hook bool
	// Grammar is set if it is defined by grammar rules.
	Grammar bool
	// Generated is set if it may have clauses that no source shows, as from `:- record` or a rewriter.
	Generated bool
	// Rewritten is set if an expansion may change or drop the clauses that the source shows.
	Rewritten bool
	// Implied holds clauses, with no place in any file, that stand for all those which no source shows. It is nil
	// if these are not known.
	Implied []*Clause
	// Meta holds the argument specifiers of its meta_predicate declaration as written: "0", "//", "^", ":", "?".
	Meta []string
	// Aggregates lists the arguments that moded tabling combines.
	Aggregates []Aggregate

	// Doc is the text of its PlDoc comment, without comment marks and mode lines.
	Doc string
	// Modes holds its PlDoc mode lines and `:- mode` declarations.
	Modes []Mode
}

// Aggregate is a moded argument of a tabled predicate.
type Aggregate struct {
	// Argument counts from 0.
	Argument int
	// With is the lattice (arity 3) or partial order (arity 2) predicate; it is zero for min, max and the like.
	With Key
	// Sums is set if the answers are added up.
	Sums bool
}

// Mode is one documented way to call a predicate. It has an entry for each argument, a grammar rule's two included.
type Mode struct {
	Arguments []ModeArgument
	// Determinism is what follows `is`, such as "det", or "".
	Determinism string
	Path        string
	Span        syntax.Span
}

// ModeArgument is one argument in a Mode, such as `+Count:integer`.
type ModeArgument struct {
	Indicator, Name, Type string
	// Ground and Unbound are what the indicator and the type promise on call.
	Ground, Unbound bool
}

// Clause is a clause or directive, with grammar rules and dict calls translated into plain goals.
type Clause struct {
	Path string
	// Source is the clause as it was written.
	Source *syntax.Sentence
	// Head has no module qualifier, and is nil in a directive. Body is nil in a fact.
	// A body that runs in another module than its predicate's is wrapped in `Module:Body`.
	Head, Body *syntax.Term
	// Variables extends Source.Variables with an empty name for each variable that translation added.
	Variables []string
	// Hash covers Head and Body with their IDs, and the flags below, but no position or variable name.
	Hash uint64
	// Matching is set for a `=>` rule, whose head only matches. Its Body is `Guard, !, Rest`.
	Matching bool
	// Conditional is set under a `:- if` that cannot be decided, so the clause may be absent.
	Conditional bool
	// Unchecked holds the compiler's warnings that do not apply to it, as after `:- style_check(-singleton)`.
	Unchecked Styles
}

// Styles is a set of the compiler's warnings.
type Styles uint8

// The warnings that a program may turn off.
const (
	Singletons Styles = 1 << iota
	Discontiguity
	NoEffect

	AllStyles = Singletons | Discontiguity | NoEffect
)

// Find returns the outermost term of Head or Body with that ID, or nil.
func (c *Clause) Find(id int32) (found *syntax.Term) {
	for _, part := range []*syntax.Term{c.Head, c.Body} {
		if part == nil {
			continue
		}
		part.Walk(func(t *syntax.Term) bool {
			if found == nil && t.ID == id && !t.Is(",", 2) {
				found = t
			}
			return found == nil
		})
	}
	return found
}

// Entry is a goal from which the analysis starts.
type Entry struct {
	// Text is the goal as the user wrote it, without `with GROUPS`.
	Text string
	// Clause has the goal as its Body. Its Path is empty for an entry from flags or settings.
	Clause *Clause
	// Module is where the goal runs.
	Module ModuleID
	// Groups is the state on call, from variable number to count, if HasGroups. A count of 0 is "inf".
	Groups    []map[int]int
	HasGroups bool
	// Unbound lists the variables that a Ciao entry declares unbound.
	Unbound []int
}

// File is one source file.
type File struct {
	// Path is absolute, or the URI of a buffer that has no file.
	Path string
	// Text is the decoded UTF-8 text, to which every Span refers.
	Text      string
	Sentences []*syntax.Sentence
	// Clauses holds every clause and directive, declarations included, in source order.
	Clauses []*Clause
	// RuleBytes is the length of those that have a body.
	RuleBytes int
	Comments  []syntax.Span
	Errors    []syntax.Error
	// Likelier is set if most of Errors would vanish in another dialect.
	Likelier Likelier
	// NotFound lists the files that its directives are sure to load, and that are nowhere to be found.
	NotFound []NotFound
	// Refusal says why the file was not read at all: it is unreadable, binary, or past a limit.
	Refusal string
	// Requested is set for a file that the user named, or that lies in a folder that the user named.
	Requested bool
	// Foreign is set for Perl, or another language that shares an ending with Prolog. Only its Text is kept.
	Foreign bool
	// Dialect is the one that it was read in: that of the settings or its loader, unless it reveals its own.
	Dialect string
	// Options is how the end of the file was read, with every operator that it declares or imports.
	Options syntax.Options
	// OptionsAt tells how the text is read after every directive that starts at or before an offset.
	// It is nil for a folder.
	OptionsAt func(offset int32) syntax.Options
}

// Likelier is a dialect, with those of a file's errors that it does not have.
type Likelier struct {
	Dialect string
	Errors  []syntax.Error
}

// NotFound is the place where a directive names a Missing file.
type NotFound struct {
	*Missing
	syntax.Span
	// Offset is where the directive starts.
	Offset int32
}

// Missing is a file that is nowhere to be found.
type Missing struct {
	// Name is as "util" or "library(text)", and Alias is its part before the bracket, if any.
	Name, Alias string
	// Meant is the name that it is likely a slip for, without the alias, or "".
	Meant string
	// Optional is set if it may well exist where the program runs, as a pack or a generated file does.
	Optional bool
	// Repeated is set if it is Optional, and an earlier directive of the workspace lacks the same pack or alias.
	Repeated bool
}

// HasPrologEnding reports whether a file in a workspace's folder is taken to be Prolog by its name.
func HasPrologEnding(path string) bool {
	switch filepath.Ext(path) {
	case ".pl", ".pro", ".prolog", ".plt", ".P":
		return true
	}
	return false
}
