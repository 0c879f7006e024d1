package checks

import (
	"context"
	"hash/maphash"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// moduleUnit is what the text of a module's clauses shows, given what their names mean.
type moduleUnit struct {
	module *program.Module
	// face covers what other modules' calls depend on, and modes what their mode-mismatch findings do.
	face, modes uint64

	// calls is nil if the module has to be walked.
	*calls
	names     *names
	witnesses []facts.Witness
	// suspect is set if some name may mean something else by now.
	suspect bool

	// whole holds the findings about the module as a whole, which are right for the setting of that hash.
	whole   []*bundle
	setting uint64
}

// seed only has to stay the same within a process: hashes are compared, and never shown or sorted.
var seed = maphash.MakeSeed()

func (u *moduleUnit) replace(module *program.Module) {
	var face maphash.Hash
	face.SetSeed(seed)
	face.WriteString(string(module.ID) + module.Rewriter)
	maphash.WriteComparable(&face, module.Scope)
	maphash.WriteComparable(&face, module.Incomplete)
	u.modes = 0
	for _, p := range module.Predicates {
		maphash.WriteComparable(&face, p.Key)
		u.modes += hashOfModes(p)
	}
	u.module, u.face, u.calls = module, face.Sum64(), nil
}

// hashOfModes is 0 for a predicate with no mode line.
func hashOfModes(p *program.Predicate) uint64 {
	if len(p.Modes) == 0 {
		return 0
	}
	var modes maphash.Hash
	modes.SetSeed(seed)
	maphash.WriteComparable(&modes, p.Key)
	for _, mode := range p.Modes {
		for _, argument := range mode.Arguments {
			maphash.WriteComparable(&modes, argument)
		}
	}
	return modes.Sum64()
}

func (c *Checker) checkModules(ctx context.Context, result *facts.Result) (found []*bundle, err error) {
	p, searched := result.Program, result.Program.Modules()
	// A partial result is wanted soon, and the other modules have not been compiled for it.
	if result.Partial {
		searched = slices.DeleteFunc(slices.Clone(searched), func(m *program.Module) bool {
			return !slices.ContainsFunc(result.Reaches, func(r *facts.Reach) bool { return r.Module == m.ID })
		})
	}
	witnesses, err := result.Searcher.Witnesses(ctx, p, searched)
	if err != nil {
		return nil, err
	}
	var stale []*moduleUnit
	for _, u := range c.units {
		if now := witnesses[u.module.ID]; len(now) != len(u.witnesses) || len(now) > 0 && &now[0] != &u.witnesses[0] {
			u.witnesses, u.calls = now, nil
		}
		if u.suspect || u.calls == nil {
			stale = append(stale, u)
		}
	}
	err = inParallel(ctx, stale, func(u *moduleUnit) {
		if u.suspect && u.names.refresh(c.resolver(p)) || u.calls == nil {
			u.calls, u.setting = walkCalls(ctx, result, c.resolver(p), u), 0
		}
		u.suspect = false
	})
	if err != nil {
		return nil, err
	}

	setting := c.faces
	for _, u := range c.units {
		setting += u.expectedHash
	}
	stale = slices.DeleteFunc(slices.Clone(c.units), func(u *moduleUnit) bool { return u.setting == setting })
	err = inParallel(ctx, stale, func(u *moduleUnit) {
		pass := modulePass{program: p, unit: u, all: c.units}
		pass.eachCheck(registry, func(c *check) {
			if c.module != nil {
				contained(string(u.module.ID), func() { c.module(&pass) })
			}
		})
		u.whole, u.setting = intoBundles(pass.findings), setting
	})
	for _, u := range c.units {
		found = append(append(found, u.found...), u.whole...)
	}
	return found, err
}
