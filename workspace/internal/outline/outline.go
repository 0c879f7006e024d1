// Package outline finds what a file's directives say about loading: its module, its operators and the
// files that it loads. An outline depends on the file's text alone, and most edits leave its Hash as it was.
package outline

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/terms"
)

// Outline is the load-time behaviour of one file.
type Outline struct {
	Steps []Step
	// Offsets holds where the directive of each step starts, or -1 for a step that holds from the start.
	Offsets     []int32
	SearchPaths []SearchPath
	// Dialect is the one that the file reveals, or "".
	Dialect  string
	IsModule bool
	// Hash covers everything but Offsets.
	Hash digest.Sum

	helpers map[program.Key][]Step
}

// Kind tells what a Step does.
type Kind uint8

// The kinds of step.
const (
	Module Kind = iota
	Export
	Import
	Declare // operators
	Obscure // operators that only running would show
	Flag
	Load
	Extend // by a package of Ciao, with syntax and translations of its own
	If
	Elif
	Else
	Endif
	BeginTests
	EndTests
)

// Step is one effect of a directive.
type Step struct {
	Kind Kind
	// Name is that of the module, the test unit, the flag or the package, or the module that an Import takes from.
	Name, Value string
	Keys        []program.Key
	// ExportsAll is set by Ciao's `_` in place of an export list.
	ExportsAll bool
	Operators  []Operator
	Loading
	Condition *syntax.Term
}

// Of returns the outline of a text.
func Of(text string) *Outline {
	o := &Outline{Dialect: dialectOfFirstLine(text), helpers: map[program.Key][]Step{}}
	hasSearchPaths := strings.Contains(text, searchPathName)
	mayBeGNU := strings.Contains(text, "fd_")
	usesGNU := false
	scan(text, func(span syntax.Span) bool {
		sentence := text[span.Start:span.End]
		isDirective := strings.HasPrefix(sentence, ":-") || strings.HasPrefix(sentence, "?-")
		addsPath := hasSearchPaths && strings.Contains(sentence, searchPathName)
		if isDirective && !onlyDeclares(sentence[2:]) || addsPath {
			o.read(sentence, span.Start, addsPath)
		} else if !isDirective && hasAtomHead(sentence) && mayDeclareOperators(sentence) {
			o.readHelper(sentence)
		}
		usesGNU = usesGNU || mayBeGNU && callsGNUSolver(sentence)
		return sentence != "end_of_file."
	})
	if usesGNU {
		o.revealBySolver()
	}
	o.Hash = o.Hash.Text(o.Dialect)
	return o
}

// onlyDeclares spares the reading of the commonest directives that say nothing about loading.
func onlyDeclares(body string) bool {
	body = strings.TrimLeft(body, " \t")
	for _, name := range []string{"dynamic", "multifile", "meta_predicate", "discontiguous", "thread_local", "public"} {
		if rest, ok := strings.CutPrefix(body, name); ok && rest != "" && rest[0] <= ' ' {
			return true
		}
	}
	return false
}

func (o *Outline) read(sentence string, offset int32, addsPath bool) {
	term, isXSB := parse(sentence), false
	if term == nil {
		term = parseXSB(sentence)
		isXSB = term != nil
	}
	if term == nil {
		term = unreadableCondition(sentence)
	}
	if term == nil {
		return
	}
	before := len(o.Steps) + len(o.SearchPaths)
	if goal := terms.Directive(term); isXSB {
		o.xsbDirective(goal)
	} else if goal != nil {
		o.directive(goal)
	}
	if addsPath {
		o.SearchPaths = append(o.SearchPaths, searchPaths(term)...)
	}
	if len(o.Steps)+len(o.SearchPaths) > before {
		o.Hash = o.Hash.Term(term)
	}
	for len(o.Offsets) < len(o.Steps) {
		o.Offsets = append(o.Offsets, offset)
	}
}

// parse needs none of the file's operators, since the directives that matter here are written without them.
func parse(sentence string) *syntax.Term {
	read, err := syntax.ReadTerm(sentence, syntax.Options{})
	if err != nil {
		return nil
	}
	return read.Term
}

// unreadableCondition keeps `:- if` and `:- endif` paired when the condition needs the file's own operators.
func unreadableCondition(sentence string) *syntax.Term {
	for _, name := range []string{"if", "elif"} {
		if strings.HasPrefix(strings.TrimSpace(sentence[2:]), name+"(") {
			return parse(":- " + name + "(_).")
		}
	}
	return nil
}

func (o *Outline) directive(body *syntax.Term) {
	switch {
	case body.Is("if", 1):
		o.add(Step{Kind: If, Condition: body.Args[0]})
	case body.Is("elif", 1):
		o.add(Step{Kind: Elif, Condition: body.Args[0]})
	case body.Is("else", 0):
		o.add(Step{Kind: Else})
	case body.Is("endif", 0):
		o.add(Step{Kind: Endif})
	case body.Is("module", 2), body.Is("module", 3):
		o.module(body.Args)
	case body.Is("begin_tests", 1), body.Is("begin_tests", 2):
		o.add(Step{Kind: BeginTests, Name: body.Args[0].Name})
	case body.Is("end_tests", 1):
		o.add(Step{Kind: EndTests})
	default:
		operators := declarer{helpers: o.helpers}
		terms.Goals(body, func(goal terms.Goal) {
			o.Steps = append(o.Steps, operators.steps(goal)...)
			o.goal(goal)
		})
	}
}

func (o *Outline) add(step Step) { o.Steps = append(o.Steps, step) }

func (o *Outline) module(args []*syntax.Term) {
	step := Step{Kind: Module, ExportsAll: args[1].Kind == syntax.Variable}
	if args[0].Kind == syntax.Atom {
		step.Name = args[0].Name
	}
	step.Keys, step.Operators = exports(args[1])
	o.IsModule = true
	o.add(step)
	if len(args) == 3 {
		o.revealByPackages(args[2])
	}
}

func (o *Outline) goal(goal terms.Goal) {
	args := goal.Args
	switch {
	case goal.Is("push_operators", 1), goal.Is("push_operators", 2):
		_, declared := exports(args[0])
		o.add(Step{Kind: Declare, Operators: declared})
	case goal.Is("set_prolog_flag", 2) && args[0].Kind == syntax.Atom && args[1].Kind == syntax.Atom:
		o.add(Step{Kind: Flag, Name: args[0].Name, Value: args[1].Name})
	case goal.Is("export", 1):
		keys, declared := exports(args[0])
		o.add(Step{Kind: Export, Keys: keys, Operators: declared})
	case goal.Is("import", 1):
		for member := range terms.Members(args[0]) {
			if module, key, ok := terms.Indicator("", member); ok && module != "" {
				o.add(Step{Kind: Import, Name: module, Keys: []program.Key{key}})
			}
		}
	case goal.Is("expects_dialect", 1) && args[0].Kind == syntax.Atom && args[0].Name != "swi":
		o.add(Step{Kind: Load, Loading: Loading{Spec: Spec{Alias: "library", Path: "dialect/" + args[0].Name}, Emulation: true}})
	case goal.Name == "pce_begin_class", goal.Name == "pce_extend_class", goal.Name == "pce_end_class":
		o.add(Step{Kind: Declare, Operators: classOperators(goal.Name != "pce_end_class")})
	case goal.Is("use_package", 1):
		o.Dialect, o.Hash = "ciao", o.Hash.Term(goal.Term)
		o.revealByPackages(args[0])
	default:
		for _, loading := range Loadings(goal) {
			o.add(Step{Kind: Load, Loading: loading})
		}
	}
}

func exports(list *syntax.Term) (keys []program.Key, declared []Operator) {
	for member := range terms.Members(list) {
		if _, key, ok := terms.Indicator("", member); ok {
			keys = append(keys, key)
		} else if member.Is("op", 3) {
			declared = append(declared, operators("", member)...)
		}
	}
	return keys, declared
}
