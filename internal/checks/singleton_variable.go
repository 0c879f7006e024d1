package checks

import (
	"hash/maphash"
	"strings"
	"unicode"
	"unicode/utf8"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var singletonVariable = check{
	code: "singleton-variable", severity: diagnostic.Warning,
	explanation: "A variable occurs once in a clause, in a branch or in a `\\+`, or a name such as `_Rest` occurs twice.",
	wrong:       "first([Head|Tail], Head).",
	right:       "first([Head|_Tail], Head).",
	ofStyle:     true,
	file: func(p *filePass) {
		found, quiet := singletonVariables(p.file, p.wasQuiet)
		p.quiet = quiet
		p.report(found...)
	},
}

// singletonVariables warns where SWI-Prolog's compiler does: of a variable that occurs once in its clause,
// once in a branch that it does not outlive, or once in a \+ that introduces it; and of one that is marked
// as a singleton but occurs twice. Each is most often a misspelt name.
//
// It skips the clauses whose hash is in wasQuiet, and returns the hashes of all that have no finding.
func singletonVariables(file *program.File, wasQuiet map[uint64]struct{}) (found []finding, quiet map[uint64]struct{}) {
	quiet = make(map[uint64]struct{}, len(wasQuiet))
	var counter useCounter
	var previous *syntax.Sentence
	for _, clause := range file.Clauses {
		source := clause.Source
		if source == previous || clause.Path != file.Path {
			continue
		}
		previous = source
		if clause.Unchecked&program.Singletons == 0 && len(source.Variables) > 0 {
			hash, before := clause.Hash+maphash.String(seed, file.Text[source.Start:source.End])+uint64(file.Options.Dialect), len(found)
			if _, known := wasQuiet[hash]; !known {
				contained(file.Path, func() { found = append(found, counter.check(site{file: file, clause: clause})...) })
			}
			if len(found) == before {
				quiet[hash] = struct{}{}
			}
		}
	}
	return found, quiet
}

// use is what a clause has done with one variable so far.
type use struct {
	// total counts all occurrences, and onPath those that can run together with the current goal.
	total, onPath int
	last          *syntax.Term
	// lonely holds the occurrences that are alone in their branch, unless a later goal turns out to use them.
	lonely []*syntax.Term
	// negated is an occurrence that is alone in a \+, and repeated one that follows another on its path.
	negated, repeated *syntax.Term
}

// useCounter counts the variables of one clause after another.
type useCounter struct {
	uses []use
	// introduced lists the variables in the order in which each path first meets them.
	introduced []int32
}

func (c *useCounter) check(s site) (found []finding) {
	c.uses = append(c.uses[:0], make([]use, len(s.clause.Variables))...)
	c.introduced = c.introduced[:0]
	// The other systems only count occurrences in the text, and leave any name with an underscore alone.
	isSWI := s.file.Options.Dialect == syntax.SWI
	if isSWI && s.clause.Head != nil {
		c.data(s.clause.Head)
		if s.clause.Body != nil {
			c.goal(goals.Read(unresolved{}, s.clause.Body, "user", nil, 0))
		}
	}
	// The source decides what occurs once, since a translation may repeat or drop a variable.
	once := make([]*syntax.Term, len(s.clause.Source.Variables))
	for v := range once {
		c.uses[v].total = 0
	}
	for t := range occurrences(s.clause.Source.Term) {
		c.uses[t.Var].total++
		once[t.Var] = t
	}
	for v, name := range s.clause.Source.Variables {
		switch u := &c.uses[v]; {
		case name == "_" || u.total == 0 || !isSWI && name[0] == '_':
		case markedAsSingleton(name):
			if u.total > 1 && u.repeated != nil {
				found = append(found, s.at(u.repeated).finding(diagnostic.Warning, name+
					" is marked as unused by its underscore, but occurs more than once. Drop the underscore, or write _ in each place."))
			}
		case len(name) > 1 && name[0] == '_' && unicode.IsDigit(rune(name[1])):
			// Names such as _12 come from printed terms, and may occur any number of times.
		case u.total == 1:
			found = append(found, singleton(s.at(once[v]), "in this clause"))
		case u.negated != nil:
			found = append(found, singleton(s.at(u.negated), `in this \+, which cannot bind it`))
		default:
			for _, t := range u.lonely {
				found = append(found, singleton(s.at(t), "in this branch"))
			}
		}
	}
	return found
}

func markedAsSingleton(name string) bool {
	second, _ := utf8.DecodeRuneInString(name[1:])
	return name[0] == '_' && (second == '_' || unicode.IsUpper(second))
}

func singleton(s site, where string) finding {
	name := s.name(int(s.term.Var))
	marked := "_" + name
	if !markedAsSingleton(marked) || strings.HasPrefix(name, "_") || s.freshNames()(marked) != marked {
		marked = "_"
	}
	f := s.finding(diagnostic.Warning,
		name+" occurs only once "+where+". Check its spelling, or write "+marked+" if it is not needed.")
	if s.text() == name {
		f.offer("Rename "+name+" to "+marked, diagnostic.Edit{Span: s.term.Span, Text: marked})
	}
	return f
}

func (c *useCounter) data(term *syntax.Term) {
	for t := range occurrences(term) {
		u := &c.uses[t.Var]
		if u.onPath == 0 {
			c.introduced = append(c.introduced, t.Var)
		} else if u.lonely = nil; u.repeated == nil {
			u.repeated = t
		}
		u.onPath++
		u.last = t
	}
}

// unresolved is the scope of the compiler, which counts variables without knowing what any name means.
type unresolved struct{}

func (unresolved) Resolve(program.ModuleID, program.Key) goals.Callee { return goals.Callee{} }

func (unresolved) Qualifier(from program.ModuleID, name *syntax.Term) program.ModuleID {
	return pick(name.Kind == syntax.Atom, from, "")
}

func (c *useCounter) goal(g *goals.Goal) {
	switch start, last := len(c.introduced), len(g.Parts)-1; {
	case g.Kind == goals.And, g.Kind == goals.If && last == 1:
		for _, part := range g.Parts {
			c.goal(part)
		}
	case g.Kind == goals.Or, g.Kind == goals.If:
		left := c.branch(g.Parts[:last]...)
		saved := make([]use, len(left))
		for i, v := range left {
			saved[i] = c.uses[v]
			c.uses[v].onPath, c.uses[v].lonely = 0, nil
		}
		c.branch(g.Parts[last])
		for i, v := range left {
			u := &c.uses[v]
			u.onPath, u.lonely = max(u.onPath, saved[i].onPath), append(saved[i].lonely, u.lonely...)
		}
	case g.Kind == goals.Not:
		c.goal(g.Parts[0])
		for _, v := range c.introduced[start:] {
			if u := &c.uses[v]; u.onPath == 1 && u.negated == nil {
				u.negated = u.last
			}
		}
		c.introduced = c.introduced[:start] // the compiler no longer counts them as the branch's own
	case g.Term.Is("$", 1):
		c.goal(goals.Read(unresolved{}, g.Args[0], g.Module, nil, 0))
	default:
		c.data(g.Term)
	}
}

// branch counts one side of a disjunction, and returns the variables that it introduces.
func (c *useCounter) branch(parts ...*goals.Goal) []int32 {
	start := len(c.introduced)
	for _, part := range parts {
		c.goal(part)
	}
	for _, v := range c.introduced[start:] {
		if u := &c.uses[v]; u.onPath == 1 && (u.lonely == nil || u.lonely[len(u.lonely)-1] != u.last) {
			u.lonely = append(u.lonely, u.last)
		}
	}
	return c.introduced[start:]
}
