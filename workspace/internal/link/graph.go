// Package link plays through the loading of a workspace on the outlines of its files. The result says
// how each file is to be read, which module each part of it belongs to, and what each module imports.
package link

import (
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/outline"
)

// Graph is the immutable result of linking. It holds for as long as no file's fingerprint changes.
type Graph struct {
	Library *library.Library
	// Plans is ordered by path, and Units by ID.
	Plans []*Plan
	Units []*Unit
	// Relays are no modules. Each re-exports what one program imports into user, and its modules import that.
	Relays []*Unit
	// Fingerprints has that of every file that was looked at.
	Fingerprints map[string]digest.Sum

	byID   map[program.ModuleID]*Unit
	byName map[string][]*Unit
	// covered holds, by library name, the libraries that are modules of the workspace.
	covered map[string]*Unit
	targets map[named]Target
	// passedOn holds every name that some unit re-exports. It is nil if that may be any.
	passedOn map[program.Key]bool
	aliases  map[string][]string
}

// Plan says how to read a file. A file that is loaded several times is read as on the first.
type Plan struct {
	Path      string
	Requested bool
	// Top is the top folder of its project if anything marks one, and else the workspace's root or its own folder.
	Top string
	// Stages[i] holds after i steps of the file's outline.
	Stages []Stage
	// Declared is shared by all plans, and only bears on a file with errors. Hash covers all but that.
	Declared *Declared
	Hash     digest.Sum
}

// Declared has, for each operator that SWI-Prolog lacks, a file of the workspace that declares it.
type Declared struct {
	Paths map[string]string
	// Global holds those that are declared for all modules.
	Global map[string]bool
	Hash   digest.Sum
}

// Stage is the state of loading between two steps.
type Stage struct {
	Options  syntax.Options
	Presence Presence
	Module   string
	// InTests is set inside a unit of tests, and CHR once library(chr) is loaded.
	InTests, CHR bool
	// Unchecked holds the warnings that are turned off.
	Unchecked program.Styles
	// Doubtful is set where operators may be missing for good reason: in an undecided branch that loads
	// something unknown, after an op/3 whose arguments are unknown, and under an Extension.
	Doubtful bool
	// Missing names the first file so far that was not found.
	Missing string
	// NotFound is the file that the last step was sure to load, if that was not found.
	NotFound *program.Missing
	// Extension names the first package so far that may give clauses another meaning.
	Extension string
}

// Presence tells whether a part of a file is loaded.
type Presence uint8

// The degrees of presence.
const (
	Present Presence = iota
	Undecided
	Absent
)

// Unit is a module as loading makes it: that of a module file, of a unit of tests, or a script's user.
type Unit struct {
	ID   program.ModuleID
	Name string
	// Path is the file that declares the module, or the script.
	Path   string
	Pieces []Piece
	// Imports is in order of precedence.
	Imports    []Import
	Exports    map[program.Key]bool
	ExportsAll bool
	// Parent is the module that a unit of tests is written in.
	Parent   *Unit
	IsScript bool
	// Library is the module's name as a library, if its file lies in Prolog's library.
	Library string
	// Scripts lists the first few scripts that load the module, directly or not.
	Scripts []*Unit
	// Incomplete is set if it loads something of which not all is known.
	Incomplete bool
	// Lacks lists the files that were not found, if they alone make it Incomplete.
	Lacks []*program.Missing
	// Lists has its export lists, and of its import lists the names that are not exported.
	Lists []List
	// Hash covers all of the above.
	Hash digest.Sum

	// programs lists the first few units that nothing loads and that load this one, be they scripts or modules.
	programs []*Unit
	// files holds those with a piece in the unit.
	files     map[string]bool
	index     *importIndex
	program   *running
	operators *syntax.Operators
	// obscure is set once it has declared operators that are not in that table.
	obscure bool
	// opaque is set if it takes in a file that cannot be read, and exportsMore if it computes some exports.
	opaque, exportsMore bool
	// exported holds the operators that importers may take, and global those that they get unasked.
	exported, global operatorSet
}

// Piece is the part of a file from stage From up to, but without, stage To.
type Piece struct {
	Path     string
	From, To int
	// Consulted is the file that this one is, or is included in.
	Consulted   string
	Conditional bool
}

// Import is what a module takes from one other. With neither Unit nor Header, that one was not found.
type Import struct {
	Unit   *Unit
	Header *library.Header
	outline.Loading

	// list is the directive, and missing the file that was not found, if the load is sure to happen.
	list    List
	missing *program.Missing
}

// Unit returns the unit with that ID, or nil.
func (g *Graph) Unit(id program.ModuleID) *Unit { return g.byID[id] }

// Script returns the one script that u is part of, or nil if there are none or several.
func (u *Unit) Script() *Unit {
	if len(u.Scripts) == 1 {
		return u.Scripts[0]
	}
	return nil
}

// Named returns what `name:Goal` means in from, which may be nil: a module of the workspace, a library, or neither.
func (g *Graph) Named(from *Unit, name string) (*Unit, *library.Header) {
	for unit := from; unit != nil; unit = unit.Parent {
		if unit.Name == name {
			return unit, nil
		}
		if imported := unit.importNamed(name); imported != nil {
			return imported.Unit, imported.Header
		}
	}
	var best *Unit
	for _, candidate := range g.byName[name] {
		if best == nil || from != nil && affinity(from, candidate) > affinity(from, best) {
			best = candidate
		}
	}
	if best == nil {
		return nil, g.Library.OfModule(name)
	}
	return best, nil
}

// affinity ranks modules of one name: those of the same program first, then by the nearness of their files.
func affinity(from, to *Unit) int {
	score := commonPrefix(from.Path, to.Path)
	if from.sharesProgram(to) {
		score += 1 << 20
	}
	return score
}

func commonPrefix(a, b string) (length int) {
	for length < len(a) && length < len(b) && a[length] == b[length] {
		length++
	}
	return length
}

// Holds reports whether a part of the file is loaded into u.
func (u *Unit) Holds(path string) bool { return u.files[path] }
