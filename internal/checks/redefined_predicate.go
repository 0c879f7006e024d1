package checks

import (
	"path/filepath"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
)

// Clauses from two places are not added up: one definition silently takes the other's place.
var redefinedPredicate = check{
	code: "redefined-predicate", severity: diagnostic.Warning,
	explanation: "A file defines a predicate that it also imports, or that another file of its module defines.",
	wrong:       ":- use_module(library(lists)).\nlast(Race, Runner) :- member(last(Runner), Race).",
	right:       ":- use_module(library(lists), [member/2]).\nlast(Race, Runner) :- member(last(Runner), Race).",
	ofStyle:     true,
	module: func(p *modulePass) {
		var paths []string
		for _, defined := range p.unit.module.Predicates {
			if len(defined.Clauses) == 0 || defined.Multifile {
				continue
			}
			if !slices.Contains(paths, defined.Path) {
				paths = append(paths, defined.Path)
				p.checkImports(p.program.File(defined.Path))
			}
			p.checkSecondFile(defined)
		}
	},
}

func (p *modulePass) checkImports(file *program.File) {
	if file == nil || file.Dialect != "swi" {
		return
	}
	for _, load := range p.program.Loads(file.Path) {
		if directive := load.Sentence.Term; !directive.Is(":-", 1) || !directive.Args[0].Is("use_module", 1) || isUnderCondition(file, load) {
			continue
		}
		for _, key := range p.exportsOf(load) {
			own := p.unit.module.ByKey[key]
			if own == nil || own.Path != file.Path || own.Multifile || len(own.Clauses) == 0 || own.Clauses[0].Conditional || own.Clauses[0].Source.Start < load.Sentence.Start {
				continue
			}
			from := site{file: file, term: load.Spec}
			f := findingAt(own.Path, own.Clauses[0].Head.Span, indicator(key)+" is also imported from "+from.excerpt()+
				", and these clauses take its place. Give it another name, or list what to import.")
			f.relate(from, "it is imported here")
			p.report(f)
		}
	}
}

func isUnderCondition(file *program.File, load program.Load) bool {
	i := slices.IndexFunc(file.Clauses, func(c *program.Clause) bool { return c.Source == load.Sentence })
	return i < 0 || file.Clauses[i].Conditional
}

// exportsOf lists what a load would import.
func (p *modulePass) exportsOf(load program.Load) (keys []program.Key) {
	if load.Library != "" {
		return p.program.LibraryExports(load.Library)
	}
	for _, module := range p.program.ModulesOf(load.Path) {
		for _, defined := range module.Predicates {
			if defined.Exported && module != p.unit.module {
				keys = append(keys, defined.Key)
			}
		}
	}
	return keys
}

// checkSecondFile reports clauses in two files. The loader marks them as conditional, unless one includes the other.
// They may be alternatives, of which a run loads only one.
func (p *modulePass) checkSecondFile(defined *program.Predicate) {
	first, last := defined.Clauses[0], defined.Clauses[len(defined.Clauses)-1]
	if first.Path == last.Path || !first.Conditional || !last.Conditional || defined.Dynamic || isForAnotherModule(last) {
		return
	}
	second := defined.Clauses[slices.IndexFunc(defined.Clauses, func(c *program.Clause) bool { return c.Path == last.Path })]
	f := findingAt(second.Path, second.Head.Span, indicator(defined.Key)+" is also defined in "+filepath.Base(first.Path)+
		". If both files are loaded, the later one wipes out the other's clauses. Rename one, or declare it multifile.")
	f.Related = append(f.Related, diagnostic.Related{Path: first.Path, Span: first.Head.Span, Message: "the other definition"})
	f.Severity, f.cause = diagnostic.Information, place{path: first.Path}
	p.report(f)
}

// isForAnotherModule reports whether a head has a qualifier, as that of a hook which its library declares multifile.
func isForAnotherModule(clause *program.Clause) bool {
	t := clause.Source.Term
	return t.Is(":", 2) || len(t.Args) == 2 && t.Args[0].Is(":", 2)
}
