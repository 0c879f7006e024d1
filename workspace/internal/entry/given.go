package entry

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// Host is a module in which a given entry may run.
type Host struct {
	Module  *program.Module
	Options syntax.Options
	// Requested is set if the user asked for one of the module's files.
	Requested bool
}

// Given reads an entry from the flags or settings, once for each host in which it makes sense.
func Given(p program.Program, hosts []Host, text string) ([]program.Entry, error) {
	type reading struct {
		entry program.Entry
		err   error
	}
	readings := map[uint64]reading{}
	var best []program.Entry
	var bestFit fit
	var failure error
	for _, host := range hosts {
		read, ok := readings[host.Options.Fingerprint()]
		if !ok {
			read.entry, read.err = Read(text, syntax.Span{End: int32(len(text))}, host.Options)
			readings[host.Options.Fingerprint()] = read
		}
		if read.err != nil {
			if failure == nil {
				failure = read.err
			}
			continue
		}
		read.entry.Module = host.Module.ID
		fit, err := fitOf(p, host, read.entry.Clause.Body)
		switch {
		case err != nil:
			failure = err
		case best == nil || fit.rank() > bestFit.rank():
			best, bestFit = []program.Entry{read.entry}, fit
		case fit.rank() == bestFit.rank() && fit.own:
			best = append(best, read.entry)
		}
	}
	if best == nil {
		return nil, fmt.Errorf("entry %q: %w", text, failure)
	}
	return best, nil
}

// fit tells how well a goal suits a module.
type fit struct {
	// own is set if it calls one of the module's own predicates, and visible if any of the workspace.
	own, visible, guessed, requested bool
}

func (f fit) rank() (rank int) {
	for _, holds := range []bool{!f.guessed, f.visible, f.own, f.requested} {
		if rank *= 2; holds {
			rank++
		}
	}
	return rank
}

func fitOf(p program.Program, host Host, body *syntax.Term) (f fit, err error) {
	f.requested = host.Requested
	visit := func(goal terms.Goal) {
		module := host.Module.ID
		if goal.Module != "" {
			module = p.Qualified(module, goal.Module)
		}
		key := terms.Key(goal.Term)
		resolution, builtin := p.Resolve(module, key), builtins.Lookup(key.Name, key.Arity)
		switch {
		case goal.Kind == syntax.Variable:
		case !goal.Callable():
			err = fmt.Errorf("%s is not a goal", goal.Term)
		case resolution.Predicate != nil:
			f.visible, f.own = true, f.own || resolution.Predicate.Module == host.Module.ID
		case builtin != nil:
			for i, argument := range builtin.Arguments {
				if argument.Meta != "" {
					f.noteClosure(p, host, goal.Args[i])
				}
			}
		case resolution.Library != "":
		case host.Module.Rewriter != "" && host.Module.Incomplete:
			f.guessed = true
		case err == nil:
			err = undefined(p, key)
		}
	}
	terms.Goals(body, visit)
	return f, err
}

// noteClosure lets a goal such as phrase(sentence, Words) go to the module that has the predicate.
func (f *fit) noteClosure(p program.Program, host Host, closure *syntax.Term) {
	terms.Goals(closure, func(goal terms.Goal) {
		for _, arity := range p.Arities(host.Module.ID, goal.Name) {
			if goal.Callable() && arity >= len(goal.Args) {
				f.visible, f.own = true, f.own || host.Module.ByKey[program.Key{Name: goal.Name, Arity: arity}] != nil
			}
		}
	})
}

func undefined(p program.Program, key program.Key) error {
	var others []string
	for _, module := range p.Modules() {
		for _, predicate := range module.Predicates {
			if predicate.Name == key.Name && predicate.Arity != key.Arity && !slices.Contains(others, predicate.Key.String()) {
				others = append(others, predicate.Key.String())
			}
		}
	}
	name := fmt.Sprintf("%s/%d", syntax.QuoteAtom(key.Name), key.Arity)
	if len(others) > 0 {
		return fmt.Errorf("nothing defines %s, but there is %s", name, strings.Join(others, " and "))
	}
	return fmt.Errorf("nothing defines %s", name)
}
