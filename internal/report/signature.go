package report

import (
	"cmp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// A mode is what holds of an argument on call. What two modes have in common is their bitwise and.
type mode uint8

const (
	anyMode     mode = 0
	boundMode   mode = 1
	groundMode  mode = 2 | boundMode
	unboundMode mode = 4
)

// String is PlDoc's indicator.
func (m mode) String() string {
	return [...]string{anyMode: "?", boundMode: "+", groundMode: "++", unboundMode: "--"}[m]
}

func modeOf(ground, unbound, bound bool) mode {
	switch {
	case ground:
		return groundMode
	case unbound:
		return unboundMode
	case bound:
		return boundMode
	}
	return anyMode
}

// goalMode marks an argument that is run as a goal.
const goalMode = ":"

// A parameter is one argument of a signature.
type parameter struct {
	mode, name string
	// kind is its type, or "" if that would add nothing to the mode.
	kind string
	// shape is what kind is written from, to that depth. It is nil if kind is an author's.
	shape *shapes.Shape
	depth int
	// ground is set if it is ground on success.
	ground bool
}

func (p parameter) String() string {
	if p.kind == "" {
		return p.mode + p.name
	}
	return p.mode + p.name + ":" + p.kind
}

func (p *parameter) describe(s *shapes.Shape, depth int) {
	p.shape, p.depth, p.kind = s, depth, typeText(s, depth)
	isBound := p.mode == groundMode.String() || p.mode == boundMode.String()
	if p.kind == anyType || p.kind == boundType && isBound || p.kind == groundType && p.mode == groundMode.String() {
		p.kind = ""
	}
}

// hidesGround reports whether the signature fails to say that the argument ends up ground.
func (p parameter) hidesGround() bool {
	return p.ground && p.mode != groundMode.String() && p.mode != goalMode && (p.shape == nil || !showsGround(p.kind))
}

// A signature is a way to call a predicate, in the notation of PlDoc: modes hold on call, and types on success.
type signature struct {
	name       string
	parameters []parameter
	// grammar is set if two more arguments are hidden, and infix if the name goes between the two parameters.
	grammar, infix bool
	fails          bool
}

// newSignature has names for all arguments, the hidden ones included, and no facts yet.
func newSignature(name string, names []string, grammar bool) signature {
	s := signature{name: name, grammar: grammar && len(names) >= 2}
	if s.grammar {
		names = names[:len(names)-2]
	}
	for _, name := range names {
		s.parameters = append(s.parameters, parameter{name: name})
	}
	return s
}

// infer fills in what a change proves of the arguments. Where it proves nothing, the callee's author is heard.
func (s signature) infer(c *change, callee goals.Callee) signature {
	s.parameters, s.fails = slices.Clone(s.parameters), !c.after.reached()
	typed, written := &c.after, documented(callee.Predicate)
	if s.fails {
		typed = &c.before
	}
	for i := range s.parameters {
		p := &s.parameters[i]
		p.mode, p.ground = c.before.mode(i).String(), !s.fails && c.after.traits[i].ground
		if _, isGoal := goals.ExtraArguments(callee.Specifier(i)); isGoal {
			p.mode = goalMode
			continue
		}
		if i < len(written) && p.mode == anyMode.String() && written[i].Indicator == "-" {
			p.mode = written[i].Indicator
		}
		if shape := typed.shape(i); i < len(written) && fits(written[i].Type, shape) {
			p.kind = written[i].Type
		} else {
			p.describe(shape, usualDepth)
		}
	}
	s.shorten()
	return s
}

// shorten cuts the longest types until the signature fits a line.
func (s signature) shorten() {
	const lineWidth, longType, shortType = 100, 44, 14
	for {
		var longest *parameter
		for i := range s.parameters {
			if p := &s.parameters[i]; p.shape != nil && p.depth > classDepth && (longest == nil || length(p.kind) > length(longest.kind)) {
				longest = p
			}
		}
		if longest == nil || length(longest.kind) <= shortType || length(longest.kind) <= longType && length(s.label().Label) <= lineWidth {
			return
		}
		longest.describe(longest.shape, longest.depth-1)
	}
}

// String is the signature as a line of a hover.
func (s signature) String() string {
	if s.fails {
		return s.label().Label + "  % " + neverSucceeds
	}
	return s.label().Label
}

// Signature is a predicate on one line.
type Signature struct {
	Label string
	// Parameters are ranges of bytes in Label.
	Parameters []syntax.Span
	// Doc is plain text.
	Doc string
}

func (s signature) label() (labelled Signature) {
	before, between, after := syntax.QuoteAtom(s.name)+"(", ", ", ")"
	if s.infix {
		before, between, after = "", " "+s.name+" ", ""
	} else if len(s.parameters) == 0 {
		before, after = syntax.QuoteAtom(s.name), ""
	}
	if s.grammar {
		after += "//"
	}
	var label strings.Builder
	label.WriteString(before)
	for i, p := range s.parameters {
		if i > 0 {
			label.WriteString(between)
		}
		start := label.Len()
		label.WriteString(p.String())
		labelled.Parameters = append(labelled.Parameters, syntax.Span{Start: int32(start), End: int32(label.Len())})
	}
	labelled.Label = label.String() + after
	return labelled
}

// Signature gives a predicate's argument names, with the modes and types of all its calls. The predicate need
// not be from this Result.
func (e *Explainer) Signature(definition *program.Predicate) Signature {
	s := e.documentedSignature(definition)
	if analysed := e.definition(definition.PredicateID); analysed != nil && !e.isLibrary(analysed) && analysed.Grammar == definition.Grammar {
		if p := e.predicate(analysed); len(p.patterns) > 0 {
			written := s.parameters
			s = p.signature()
			s.parameters = slices.Clone(s.parameters)
			for i := range s.parameters {
				s.parameters[i].name = written[i].name
				// This is help in writing a new call, where what the author asks for says more than "?".
				if s.parameters[i].mode == anyMode.String() && written[i].mode != groundMode.String() && written[i].mode != unboundMode.String() {
					s.parameters[i].mode = cmp.Or(written[i].mode, anyMode.String())
				}
			}
		}
	}
	labelled := s.label()
	labelled.Doc = e.docOf(definition)
	return labelled
}

// documented gives the indicators and types on which all of a predicate's mode lines agree. p may be nil.
func documented(p *program.Predicate) (agreed []program.ModeArgument) {
	if p == nil {
		return nil
	}
	for _, line := range p.Modes {
		for i, argument := range line.Arguments {
			if len(agreed) == i {
				agreed = append(agreed, argument)
			}
			if agreed[i].Indicator != argument.Indicator {
				agreed[i].Indicator = anyMode.String()
			}
			if agreed[i].Type != argument.Type {
				agreed[i].Type = ""
			}
		}
	}
	return agreed
}

func (e *Explainer) documentedSignature(p *program.Predicate) signature {
	s := newSignature(p.Name, e.namesOf(p), p.Grammar)
	for i, argument := range documented(p) {
		if i < len(s.parameters) {
			s.parameters[i].mode, s.parameters[i].kind = argument.Indicator, argument.Type
		}
	}
	return s
}

// BuiltinSignature gives a built-in's argument names and types, with the modes that its model implies.
func BuiltinSignature(b *builtins.Builtin) Signature {
	labelled := builtinSignature(b).label()
	labelled.Doc = b.Doc
	return labelled
}

func builtinSignature(b *builtins.Builtin) signature {
	s := signature{name: b.Name, parameters: make([]parameter, len(b.Arguments))}
	for i, argument := range b.Arguments {
		p := &s.parameters[i]
		if p.name = argument.Name; argument.Type != nil {
			p.kind = strings.NewReplacer(",", ", ", builtins.Union, " | ").Replace(argument.Type.String())
		}
		switch {
		case argument.Meta != "":
			p.mode = goalMode
		case argument.Effect == builtins.Evaluated:
			p.mode = groundMode.String()
		case slices.ContainsFunc(b.Needs, func(set []int) bool { return slices.Equal(set, []int{i}) }):
			p.mode = boundMode.String()
		}
	}
	return s
}
