// Package outline finds what a file's directives say about loading: its module, its operators and the
// files that it loads. An outline depends on the file's text alone, and most edits leave its Hash as it was.
package outline

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/terms"
)

// Outline is the load-time behaviour of one file.
type Outline struct {
	Steps []Step
	// Offsets holds where the directive of each step starts, or -1 for a step that holds from the start.
	Offsets     []int32
	SearchPaths []SearchPath
	// Wrappers lists the names of the rules that load a file whose name they compute.
	Wrappers []string
	Signs
	IsModule bool
	// Hash covers everything but Offsets.
	Hash digest.Sum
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
	Style // turns warnings on or off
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
	// On tells whether the warnings of Styles are turned on or off.
	On        bool
	Styles    program.Styles
	Operators []Operator
	Loading
	Condition *syntax.Term
}

// Of returns the outline of a text.
func Of(text string) *Outline {
	r := runner{Outline: &Outline{}, text: text, fuel: spareFuel + len(text)/4}
	scan(text, func(span syntax.Span) bool {
		r.sentences = append(r.sentences, span)
		return text[span.Start:span.End] != "end_of_file."
	})
	for _, span := range r.sentences {
		sentence := text[span.Start:span.End]
		isDirective := strings.HasPrefix(sentence, ":-") || strings.HasPrefix(sentence, "?-")
		declares := isDirective && onlyDeclares(sentence[2:])
		if declares && !strings.ContainsAny(sentence, "(") {
			r.Unlikely = dialect.Of(syntax.Scryer) // which has no such prefix operators
		}
		if isDirective && !declares || !isDirective && givesSearchPath(sentence) {
			r.start, r.answers = span.Start, nil
			r.read(sentence)
		}
	}
	r.findWrappers()
	r.findSigns()
	return r.Outline
}

func givesSearchPath(sentence string) bool {
	return slices.Contains(searchPathNames, headName(strings.TrimLeft(strings.TrimPrefix(sentence, "user"), ": ")))
}

// onlyDeclares spares the reading of the commonest directives that say nothing about loading.
func onlyDeclares(body string) bool {
	body = strings.TrimLeft(body, " \t")
	name := headName(body)
	return len(body) > len(name) && body[len(name)] <= ' ' && builtins.Lookup(name, 1).Does(builtins.Declares)
}

func (r *runner) read(sentence string) {
	r.signInDirective(sentence)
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
	switch goal := terms.Directive(term); {
	case isXSB:
		r.xsbDirective(goal)
	case goal != nil:
		r.directive(goal)
	case term.Is(":-", 2):
		// Such a rule loads nothing until it is called.
		count := len(r.Steps)
		for _, after := range r.run(term.Args[1], row{}, context{depth: 1, late: true}) {
			r.addSearchPath(r.instance(term.Args[0], after))
		}
		r.Steps = r.Steps[:count]
	default:
		r.addSearchPath(term)
	}
	for len(r.Offsets) < len(r.Steps) {
		r.Offsets = append(r.Offsets, r.start)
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

func (r *runner) directive(body *syntax.Term) {
	switch {
	case body.Is("if", 1):
		r.portable = true
		r.add(Step{Kind: If, Condition: body.Args[0]})
	case body.Is("elif", 1):
		r.add(Step{Kind: Elif, Condition: body.Args[0]})
	case body.Is("else", 0):
		r.add(Step{Kind: Else})
	case body.Is("endif", 0):
		r.add(Step{Kind: Endif})
	case body.Is("module", 2), body.Is("module", 3):
		r.module(body.Args)
	case body.Is("begin_tests", 1), body.Is("begin_tests", 2):
		r.add(Step{Kind: BeginTests, Name: body.Args[0].Name})
	case body.Is("end_tests", 1):
		r.add(Step{Kind: EndTests})
	default:
		r.run(body, row{}, context{})
	}
}

func (o *Outline) add(step Step) {
	o.Steps, o.Hash = append(o.Steps, step), step.hash(o.Hash)
}

func (s *Step) hash(sum digest.Sum) digest.Sum {
	sum = sum.Int(int(s.Kind)).Text(s.Name).Text(s.Value).Int(int(s.Styles)).Term(s.Condition).Text(s.Spec.Alias).Text(s.Spec.Path).
		Text(s.Into).Text(s.Through).Bools(s.ExportsAll, s.On, s.Include, s.Reexport, s.Autoload, s.Emulation, s.OrLibrary, s.Branch, s.IfFound, s.Tolerant).
		Term(s.list)
	for _, key := range s.Keys {
		sum = sum.Key(key)
	}
	for _, operator := range s.Operators {
		sum = sum.Int(operator.Priority).Text(operator.Type).Text(operator.Name).Bools(operator.Global)
	}
	return sum
}

func (o *Outline) module(args []*syntax.Term) {
	step := Step{Kind: Module, ExportsAll: args[1].Kind == syntax.Variable}
	if args[0].Kind == syntax.Atom {
		step.Name = args[0].Name
	}
	step.Keys, step.Operators = exports(args[1])
	o.IsModule = true
	o.add(step)
	if len(args) == 3 {
		o.usePackages(args[2])
	} else if args[0].Kind == syntax.Variable && step.ExportsAll {
		o.narrow(dialect.Of(syntax.Ciao))
	}
}

// effect records what a goal does to loading, and reports whether it is of a kind that does anything.
func (o *Outline) effect(goal terms.Goal, in context) bool {
	if loadings := Loadings(goal); len(loadings) > 0 {
		for _, loading := range loadings {
			// A rule that loads makes its module incomplete in any case.
			loading.Branch, loading.IfFound = loading.Branch || in.late, in.depth > 0
			o.add(Step{Kind: Load, Loading: loading})
		}
		return true
	}
	if builtins.Lookup(goal.Name, len(goal.Args)).Does(builtins.AddsClauses) && len(goal.Args) > 0 {
		o.addSearchPath(goal.Args[0])
		return true
	}
	if in.late {
		return false
	}
	styles := styleSteps(goal.Term)
	for _, step := range styles {
		o.add(step)
	}
	return len(styles) > 0 || o.declare(goal, in)
}

func (o *Outline) declare(goal terms.Goal, in context) bool {
	args := goal.Args
	switch {
	case goal.Is("op", 3):
		o.add(declaration(goal))
	case in.depth > 0:
		return false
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
		o.usePackages(args[0])
	default:
		return false
	}
	return true
}

func exports(list *syntax.Term) (keys []program.Key, declared []Operator) {
	for member := range terms.Members(list) {
		if _, key, ok := terms.Indicator("", member); ok {
			keys = append(keys, key)
		} else if member.Is("op", 3) {
			declared = append(declared, operators("", member)...)
		} else if member.Kind == syntax.Compound && !member.Has(syntax.Operator) {
			keys = append(keys, terms.Key(member)) // a head, which an expansion of the project's own reads
		}
	}
	return keys, declared
}
