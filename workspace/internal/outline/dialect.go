package outline

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// dialectOfFirstLine reads a `#!` line or an Emacs mode line.
func dialectOfFirstLine(text string) string {
	line := text[:lineEnd(text[:min(len(text), 200)], 0)]
	if !strings.HasPrefix(line, "#!") && !strings.Contains(line, "-*-") {
		return ""
	}
	line = strings.ToLower(line)
	for _, sign := range [][2]string{
		{"swi", "swi"}, {"gprolog", "gnu"}, {"sicstus", "sicstus"}, {"scryer", "scryer"}, {"ciao", "ciao"},
	} {
		if strings.Contains(line, sign[0]) {
			return sign[1]
		}
	}
	return ""
}

// revealByPackages reads the third argument of module/3, where SWI-Prolog lists dialects and Ciao packages.
func (o *Outline) revealByPackages(list *syntax.Term) {
	emulated := []string{"swi", "sicstus", "sicstus4", "yap", "xsb", "hprolog", "ifprolog", "bim", "commons"}
	for name := range terms.Members(list) {
		if name.Kind == syntax.Atom && slices.Contains(emulated, name.Name) {
			return
		}
	}
	o.Dialect = "ciao"
	for name := range terms.Members(list) {
		switch {
		case name.Kind != syntax.Atom, slices.Contains(plainPackages, name.Name):
		case strings.HasPrefix(name.Name, "clp"), name.Name == "tabling":
			o.add(Step{Kind: Load, Loading: Loading{Spec: Spec{Alias: "library", Path: name.Name}}})
		default:
			o.add(Step{Kind: Extend, Name: name.Name})
		}
	}
}

// plainPackages lists the packages of Ciao that leave the syntax and the meaning of clauses as they are here.
var plainPackages = []string{
	"assertions", "regtypes", "nativeprops", "basicmodes", "isomodes", "modes", "doccomments", "rtchecks", "nortchecks",
	"classic", "default", "iso", "iso_strict", "pure", "noprelude", "dcg", "hiord", "datafacts", "dynamic", "dynamic_clauses",
	"runtime_ops", "unittestdecls", "unittestprops",
}

// ownLibraries has the libraries that only one dialect comes with.
var ownLibraries = map[string]string{
	"clpz": "scryer", "dcgs": "scryer", "iso_ext": "scryer", "si": "scryer", "format": "scryer",
	"avl": "sicstus", "samsort": "sicstus", "file_systems": "sicstus",
}

// DialectByLibrary returns the dialect that a library which the file loads belongs to, or "". It passes over
// the libraries that are at hand, since those are the user's own.
func (o *Outline) DialectByLibrary(isAtHand func(Spec) bool) string {
	for i := range o.Steps {
		step := &o.Steps[i]
		// A file that chooses its libraries by `:- if`, or asks for an emulation, is written for several systems.
		if step.Kind == If || step.Emulation {
			break
		}
		if dialect := ownLibraries[step.Spec.Path]; dialect != "" && step.Spec.Alias == "library" && !isAtHand(step.Spec) {
			return dialect
		}
	}
	return ""
}

func callsGNUSolver(sentence string) bool {
	return slices.ContainsFunc([]string{"fd_domain", "fd_labeling", "fd_all_different(", "fd_set_vector_max(", "fd_only_one("},
		func(name string) bool { return strings.Contains(sentence, name) })
}

// revealBySolver takes a file that calls GNU Prolog's constraint solver for GNU's, unless it loads a library,
// which GNU Prolog cannot.
func (o *Outline) revealBySolver() {
	if o.Dialect == "" && !o.IsModule && !slices.ContainsFunc(o.Steps, func(step Step) bool { return step.Spec.Alias != "" }) {
		o.Dialect = "gnu"
	}
}
