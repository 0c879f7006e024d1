package checks

import (
	"context"
	"hash/maphash"
	"slices"

	"prolog-shlsp/internal/program"
)

// moduleUnit is what the text of a module's clauses shows, given what their names mean.
type moduleUnit struct {
	module *program.Module
	// face covers what other modules' calls depend on, and modes what their mode-mismatch findings do.
	face, modes uint64

	*calls
	// faces is the sum of all modules' faces when calls was last known to be right.
	faces uint64

	// unknown holds the unknown-predicate findings, which are right for the setting of that hash.
	unknown []*batch
	setting uint64
}

// seed only has to stay the same within a process: hashes are compared, and never shown or sorted.
var seed = maphash.MakeSeed()

func newModuleUnit(module *program.Module) *moduleUnit {
	var face, modes maphash.Hash
	face.SetSeed(seed)
	modes.SetSeed(seed)
	face.WriteString(string(module.ID) + module.Rewriter)
	maphash.WriteComparable(&face, module.Scope)
	maphash.WriteComparable(&face, module.Incomplete)
	for _, p := range module.Predicates {
		maphash.WriteComparable(&face, p.Key)
		for _, specifier := range p.Meta {
			maphash.WriteComparable(&face, specifier)
		}
		for _, mode := range p.Modes {
			maphash.WriteComparable(&modes, p.Key)
			for _, argument := range mode.Arguments {
				maphash.WriteComparable(&modes, argument)
			}
		}
	}
	return &moduleUnit{module: module, face: face.Sum64(), modes: modes.Sum64()}
}

func (c *Checker) checkModules(ctx context.Context, p program.Program) (found []*batch, err error) {
	modules := p.Modules()
	units, byID := make([]*moduleUnit, len(modules)), make(map[program.ModuleID]*moduleUnit, len(modules))
	var faces uint64
	for i, module := range modules {
		u := c.modules[module.ID]
		if u == nil || u.module != module {
			u = newModuleUnit(module)
		}
		units[i], byID[module.ID] = u, u
		faces += u.face
	}
	c.modules = byID

	stale := slices.DeleteFunc(slices.Clone(units), func(u *moduleUnit) bool {
		if u.calls != nil && !u.read.unchangedIn(p) {
			u.calls = nil
		}
		return u.calls != nil && u.faces == faces
	})
	err = inParallel(ctx, stale, func(u *moduleUnit) {
		if u.calls == nil || !u.meansTheSameIn(p) {
			u.calls, u.setting = walkCalls(p, u.module), 0
		}
		u.faces = faces
	})
	if err != nil {
		return nil, err
	}

	setting := faces
	for _, u := range units {
		setting += u.expectedHash
	}
	stale = slices.DeleteFunc(slices.Clone(units), func(u *moduleUnit) bool { return u.setting == setting })
	err = inParallel(ctx, stale, func(u *moduleUnit) {
		u.unknown, u.setting = intoBatches(unknownPredicates(p, u, units)), setting
	})
	for _, u := range units {
		found = append(append(found, u.found...), u.unknown...)
	}
	return found, err
}
