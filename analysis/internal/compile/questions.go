package compile

import (
	"hash/maphash"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// The compiler learns about the rest of the program only by asking questions, and each clause keeps
// the questions that it asked. After an edit they are asked again, and a clause is compiled again only
// if one of its answers has changed.

type topic uint8

const (
	// What a name means in a module. These change only with some module's Scope.
	meaningOf     topic = iota // the predicate or built-in that a goal calls
	moduleNamed                // the module that a qualifier means
	namedBy                    // the predicates of any arity with that name
	namedAnywhere              // the same in every module
	resembling                 // the predicates whose names may be built from a piece of text
	allNames                   // changes with any of the above

	// What a predicate is like. These change only with its own module.
	definitionOf // its hash
	signatureOf  // how deep its heads look, what they build, and its meta_predicate declaration
	storedIn     // what its clauses put into its cell
	loopsIn      // the terms whose arguments it counts through
	callsArgument
)

type subject struct {
	topic    topic
	key      program.Key
	argument int
}

type question struct {
	subject
	answer
	// predicates is the answer as a list, where text spells one.
	predicates []program.PredicateID
	loops      []loop
	// named has nothing but the name of the predicate in the answer.
	named *program.Predicate
	// hash is that of the predicate which the answer was computed from.
	hash     uint64
	outdated bool
	// compiled holds, for definitionOf, the procedures made from that definition. The scope's lock guards it.
	compiled []*Procedure
}

type answer struct {
	predicate program.PredicateID
	builtin   *builtins.Builtin
	text      string
	meta      string
	number    uint64
}

// scope holds the questions about one module.
type scope struct {
	id     program.ModuleID
	module *program.Module

	mu        sync.RWMutex
	questions map[subject]*question

	uses goals.Uses
}

func (l *Linker) scope(id program.ModuleID) *scope {
	found, ok := l.scopes.Load(id)
	if !ok {
		found, _ = l.scopes.LoadOrStore(id, &scope{id: id, module: l.module(id), questions: map[subject]*question{}})
	}
	return found.(*scope)
}

func (l *Linker) module(id program.ModuleID) *program.Module {
	if id == modelModule || id == unknownModule {
		return nil
	}
	return l.program.Module(id)
}

func (l *Linker) ask(module program.ModuleID, about subject) *question {
	s := l.scope(module)
	s.mu.RLock()
	q := s.questions[about]
	s.mu.RUnlock()
	if q != nil {
		return q
	}
	about.key.Name = strings.Clone(about.key.Name)
	q = l.answer(s, about)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.questions[about] == nil {
		s.questions[about] = q
		l.size.Add(1)
	}
	return s.questions[about]
}

func (l *Linker) answer(s *scope, about subject) *question {
	q := &question{subject: about}
	switch about.topic {
	case meaningOf:
		callee := l.meaning(s.id, about.key)
		if q.builtin = callee.Builtin; callee.Predicate != nil {
			q.predicate = ownID(callee.Predicate.PredicateID)
			q.named = &program.Predicate{PredicateID: q.predicate}
		}
	case moduleNamed:
		q.text = string(l.program.Qualified(s.id, about.key.Name))
	case namedBy:
		q.list(l.named(s.id, about.key.Name))
	case namedAnywhere:
		q.list(l.namedInAnyModule(about.key.Name))
	case resembling:
		q.list(l.resembling(s.id, about.key.Name))
	case allNames:
		q.number = l.layoutHash
	default:
		if predicate := l.definition(program.PredicateID{Module: s.id, Key: about.key}); predicate != nil {
			q.hash = predicate.Hash
			l.describe(s, predicate, q)
		}
	}
	return q
}

func (l *Linker) describe(s *scope, predicate *program.Predicate, q *question) {
	switch q.topic {
	case definitionOf:
		q.number, q.text = predicate.Hash, "defined"
		// The clauses that stand for unseen ones depend on the module too.
		if predicate.Dynamic || predicate.Generated {
			q.meta = traitsOf(l.module(s.id))
		}
	case signatureOf:
		q.text, q.meta, q.number = headDepths(predicate), declaredMeta(predicate), builtArguments(predicate)
	case storedIn:
		if q.number = uint64(l.storedBits(predicate)); len(predicate.Clauses) > 0 {
			q.text = "has clauses"
		}
	case loopsIn:
		if q.loops = loopsOf(predicate); q.loops != nil {
			q.number = predicate.Hash
		}
	case callsArgument:
		if s.uses.Of(l.home(s.id), q.key, q.argument).Specifier != "" {
			q.number = 1
		}
	}
}

func traitsOf(module *program.Module) (traits string) {
	if module != nil && module.Incomplete {
		traits = "incomplete "
	}
	if module != nil {
		traits += module.Rewriter
	}
	return traits
}

func (q *question) list(predicates []program.PredicateID) {
	var text []byte
	for _, id := range predicates {
		q.predicates = append(q.predicates, ownID(id))
		text = appendName(appendName(text, string(id.Module)), id.Key.String())
	}
	q.text = string(text)
}

// askDefinition makes p depend on its predicate's clauses.
func (l *Linker) askDefinition(p *Procedure) {
	q := l.ask(p.Predicate.Module, subject{topic: definitionOf, key: p.Predicate.Key})
	if p.definition != q {
		s := l.scope(p.Predicate.Module)
		s.mu.Lock()
		defer s.mu.Unlock()
		p.definition, q.compiled = q, append(q.compiled, p)
	}
}

// askAgain marks the questions whose answers have changed, and returns them.
// It is not trusted if a module has moved between the workspace and the libraries.
func (l *Linker) askAgain() (outdated []*question, trusted bool) {
	layout := layoutHash(l.program)
	namesChanged := layout != l.layoutHash
	l.layoutHash, trusted = layout, true
	var scopes []*scope
	l.scopes.Range(func(_, value any) bool {
		s := value.(*scope)
		scopes = append(scopes, s)
		namesChanged = namesChanged || s.module != nil && s.module.Library && l.module(s.id) != s.module
		return true
	})
	askEach := func(s *scope, concerns func(*question) bool) {
		for about, q := range s.questions {
			if !concerns(q) {
				continue
			}
			again := l.answer(s, about)
			if q.hash = again.hash; again.answer != q.answer {
				q.outdated, outdated = true, append(outdated, q)
				delete(s.questions, about)
			}
		}
	}
	if namesChanged {
		// This comes first because it reads the libraries that the other questions are about.
		for _, s := range scopes {
			askEach(s, func(q *question) bool { return q.topic < definitionOf })
		}
	}
	for _, s := range scopes {
		module := l.module(s.id)
		if module == s.module && !namesChanged {
			continue
		}
		trusted = trusted && (module == nil || s.module == nil || module.Library == s.module.Library)
		traitsChanged := traitsOf(s.module) != traitsOf(module)
		s.module = module
		askEach(s, func(q *question) bool {
			if q.topic < definitionOf {
				return false
			}
			predicate := l.definition(program.PredicateID{Module: s.id, Key: q.key})
			return traitsChanged || q.topic == callsArgument || predicate == nil || predicate.Hash != q.hash
		})
	}
	return outdated, trusted
}

var layoutSeed = maphash.MakeSeed()

// layoutHash covers all that Resolve depends on.
func layoutHash(p program.Program) (hash uint64) {
	for _, module := range p.Modules() {
		hash += maphash.Comparable(layoutSeed, struct {
			id    program.ModuleID
			scope uint64
		}{module.ID, module.Scope})
	}
	return hash
}
