package checks

import (
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/spelling"
)

// guess is what the rest of the workspace says about an undefined predicate.
type guess struct {
	mayExist bool
	// elsewhere is set if a module that the caller does not load defines it.
	elsewhere bool
	// isSlip is set if a predicate in reach has nearly its name, or another arity.
	isSlip bool
	// spelling is the name that was meant, and library the one to import.
	advice, spelling, library string
	// dialect is another system that has it, and isTelling is set if that is hardly by chance.
	dialect   string
	isTelling bool
	// private names a module that keeps it to itself, which says too little to change the severity.
	private string
}

func guessAt(p program.Program, target *program.Module, key program.Key, caller *moduleUnit, all []*moduleUnit) guess {
	if slices.ContainsFunc(all, func(u *moduleUnit) bool { return u.expected[key.Name] }) {
		return guess{mayExist: true}
	}
	for _, file := range caller.read.files {
		if file != nil && unreadClauseMayDefine(file, key.Name) {
			return guess{mayExist: true}
		}
	}
	library := exporterOf(p, key)
	fromLibrary := guess{library: library, advice: "It is in library(" + library + "): import that with use_module/1."}
	var others []string
	for _, arity := range p.Arities(target.ID, key.Name) {
		others = append(others, indicator(program.Key{Name: key.Name, Arity: arity}))
	}
	if slices.Contains(oftenForgotten, library) && others == nil {
		fromLibrary.elsewhere = definerOf(key, all, true) != nil
		return fromLibrary
	}
	if others == nil {
		for _, b := range builtins.Named(key.Name) {
			other := program.Key{Name: key.Name, Arity: len(b.Arguments)}
			if other != key && (b.Library == "" || p.Resolve(target.ID, other).Library != "") {
				others = append(others, indicator(other))
			}
		}
	}
	if defined := definerOf(key, all, true); defined != nil {
		return guess{elsewhere: true, advice: "If it is the one in " + filepath.Base(defined.Path) + ", load that file."}
	}
	if others != nil {
		return guess{isSlip: true, advice: "Check the number of arguments: there " + pick(len(others) == 1, "is ", "are ") + enumerate(others) + "."}
	}
	near := func(name string) guess {
		return guess{isSlip: true, advice: "Did you mean " + indicator(program.Key{Name: name, Arity: key.Arity}) + "?", spelling: syntax.QuoteAtom(name)}
	}
	for _, defined := range target.Predicates {
		if defined.Arity == key.Arity && oneSlipApart(defined.Name, key.Name) {
			return near(defined.Name)
		}
	}
	if defined := definerOf(key, all, false); defined != nil {
		return guess{private: filepath.Base(defined.Path) + " has one that it does not export."}
	}
	if library != "" {
		// Whatever loads this file may load that script first.
		fromLibrary.elsewhere = slices.ContainsFunc(all, func(u *moduleUnit) bool {
			return u.module.Name == "user" && p.Resolve(u.module.ID, key).Library != ""
		})
		return fromLibrary
	}
	for _, b := range builtins.All() {
		if len(b.Arguments) == key.Arity && b.Dialects == nil && oneSlipApart(b.Name, key.Name) {
			return near(b.Name)
		}
	}
	return guess{}
}

// foreignGuesses finds the undefined predicates that another system has in a library that the module loads.
func foreignGuesses(p *modulePass) map[program.Key]guess {
	var libraries []string
	for path := range p.unit.read.files {
		for _, load := range p.program.Loads(path) {
			if load.Alias == "library" {
				libraries = append(libraries, load.Name)
			}
		}
	}
	slices.Sort(libraries)
	libraries = slices.Compact(libraries)
	guesses, asked := map[program.Key]guess{}, map[program.Key]bool{}
	for _, call := range p.unit.undefined {
		key := call.callee.Key
		for i := 0; i < len(libraries) && !asked[key] && guesses[key].dialect == ""; i++ {
			if name := p.program.ForeignExporter(libraries[i], key); name != "" {
				guesses[key] = guess{dialect: name, advice: "It is in library(" + libraries[i] + ") of the dialect " + name + ": set `dialect` if the program is written for that."}
			}
		}
		asked[key] = true
	}
	for key, g := range guesses {
		g.isTelling = len(guesses) > 1 || strings.Contains(key.Name, "_")
		guesses[key] = g
	}
	return guesses
}

// definerOf finds a predicate anywhere in the workspace. With visible, only loading its file must be enough.
func definerOf(key program.Key, all []*moduleUnit, visible bool) *program.Predicate {
	for _, u := range all {
		if defined := u.module.ByKey[key]; defined != nil && (!visible || defined.Exported || u.module.Name == "user") {
			return defined
		}
	}
	return nil
}

// oftenForgotten lists the libraries that textbooks use as if they were built in.
var oftenForgotten = []string{"clpfd", "dcg/basics", "dcg/high_order"}

// exporterOf returns the library that a program would import for a predicate, or "".
func exporterOf(p program.Program, key program.Key) string {
	exporters := p.Exporters()[key]
	for _, library := range oftenForgotten {
		if slices.Contains(exporters, library) {
			return library
		}
	}
	best := ""
	for _, library := range exporters {
		// The other folders hold the inner parts of a library, and imitations of other systems.
		if folder, _, nested := strings.Cut(library, "/"); nested && folder != "http" && folder != "semweb" {
			continue
		}
		// The larger of two usually passes on the smaller.
		if best == "" || len(p.LibraryExports(library)) < len(p.LibraryExports(best)) {
			best = library
		}
	}
	return best
}

// oneSlipApart reports whether two names of some length differ by one letter, or by two that are swapped.
func oneSlipApart(a, b string) bool {
	longer, shorter := max(len(a), len(b)), min(len(a), len(b))
	// With one slip, the start or the end is as it was.
	return longer >= 4 && longer <= shorter+1 && longer < 100 && (a[0] == b[0] || a[len(a)-1] == b[len(b)-1]) && spelling.Slips(a, b) == 1
}

// readsRules holds for clause/2 and its kin, where they hand on a body.
func readsRules(g *goals.Goal) bool {
	body := g.Builtin.Position(builtins.Body)
	return body >= 0 && body < len(g.Args) && g.Builtin.Does(builtins.ReadsClauses) && g.Args[body].Callable() == g.Args[body].Is(",", 2) && g.Args[body].Name != "_"
}

// interpretedRules returns a test for the predicates that may only be data for an interpreter. The code that really
// runs is what leads to the interpreter, what is exported, the directives, and all that these call.
func interpretedRules(p *modulePass) func(program.Key) bool {
	readers := map[program.ModuleID]bool{}
	for _, u := range p.all {
		if u.readers != nil {
			readers[u.module.ID] = true
		}
	}
	module, names := p.unit.module, goals.In(p.program)
	callees, callers := map[program.Key][]program.Key{}, map[program.Key][]program.Key{}
	var leading []program.Key
	running := []program.Key{{}}
	link := func(from program.Key, clauses []*program.Clause) {
		for _, clause := range clauses {
			if clause.Body == nil || len(readers) == 0 {
				continue
			}
			goals.Tree(names, clause, module.ID).Walk(func(g *goals.Goal) bool {
				switch to := g.Predicate; {
				case g.Doubtful:
					return false
				case p.unit.readers[from], to != nil && to.Module != module.ID && readers[to.Module] && takesGoals(to):
					leading = append(leading, from)
				}
				if to := g.Predicate; to != nil && to.Module == module.ID {
					callees[from], callers[to.Key] = append(callees[from], to.Key), append(callers[to.Key], from)
				}
				// What an interpreter is given is not run.
				return g.Predicate == nil || !readers[g.Predicate.Module]
			})
		}
	}
	link(program.Key{}, module.Directives)
	for _, predicate := range module.Predicates {
		if link(predicate.Key, predicate.Clauses); predicate.Exported || predicate.Public || predicate.Multifile {
			running = append(running, predicate.Key)
		}
	}
	// A module that offers nothing to run is there to be read.
	isData := len(readers) > 0 && len(running) == 1 && len(module.Directives) == 0 && module.Name != "user"
	if leading == nil && !isData {
		return func(program.Key) bool { return false }
	}
	for key := range reachable(leading, callers) {
		running = append(running, key)
	}
	runs := reachable(running, callees)
	return func(key program.Key) bool { return !runs[key] }
}

func takesGoals(p *program.Predicate) bool { return p.Meta != nil || p.Transparent }

func reachable(starts []program.Key, next map[program.Key][]program.Key) map[program.Key]bool {
	seen := map[program.Key]bool{}
	for pending := slices.Clone(starts); len(pending) > 0; pending = pending[1:] {
		if key := pending[0]; !seen[key] {
			seen[key], pending = true, append(pending, next[key]...)
		}
	}
	return seen
}
