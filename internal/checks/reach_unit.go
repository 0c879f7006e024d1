package checks

import (
	"context"
	"slices"
	"sync"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// reachUnit is what the facts show about everything that one module's entries reach.
type reachUnit struct {
	reach *facts.Reach
	read  sources
	// visited holds the modules whose mode lines it has read, which the facts do not depend on.
	visited map[program.ModuleID]*moduleUnit
	// outdated is set once something that it has read has changed.
	outdated bool
	records  map[*facts.Run]*runRecord
	found    []*bundle
}

func (c *Checker) modesOf(id program.ModuleID) uint64 {
	if u := c.modules[id]; u != nil {
		return u.modes
	}
	return 0
}

func (c *Checker) checkReaches(ctx context.Context, result *facts.Result) (found []*bundle, err error) {
	// A reach with no entries continues the others into distant modules. Unless the entries were given, those
	// modules have reaches of their own, which show the same causes.
	reaches := result.Reaches
	given := slices.ContainsFunc(reaches, func(r *facts.Reach) bool { return len(r.Entries) > 0 && r.Entries[0].Kind == facts.Given })
	if !given {
		reaches = slices.DeleteFunc(slices.Clone(reaches), func(r *facts.Reach) bool { return len(r.Entries) == 0 })
	}
	var stale []*inquiry
	for _, reach := range reaches {
		if u := c.reaches[reach.Module]; u == nil || u.reach != reach || u.outdated {
			stale = append(stale, &inquiry{result: result, checker: c, given: given, shown: map[shownAs]bool{}, trees: map[*program.Clause]*goals.Goal{}, reachUnit: &reachUnit{
				reach: reach, read: newSources(), visited: map[program.ModuleID]*moduleUnit{}, records: map[*facts.Run]*runRecord{},
			}})
		}
	}
	err = inParallel(ctx, stale, func(q *inquiry) { q.run(ctx) })
	for _, q := range stale {
		spent := q.reachUnit
		if q.finished {
			spent, c.reaches[q.reach.Module] = c.reaches[q.reach.Module], q.reachUnit
		}
		if spent != nil {
			c.traces.release(spent.records)
		}
	}
	if err != nil {
		return nil, err
	}
	// What is still outdated is not in this result, and will never be of use again.
	for id, u := range c.reaches {
		if u.outdated {
			c.traces.release(u.records)
			delete(c.reaches, id)
		}
	}
	for _, reach := range reaches {
		if u := c.reaches[reach.Module]; u != nil {
			found = append(found, u.found...)
		}
	}
	return found, nil
}

// run applies each check that rests on facts to each visit.
func (q *inquiry) run(ctx context.Context) {
	var id program.ModuleID
	var unit *moduleUnit
	q.apportion()
	for i := range q.reach.Visits {
		if ctx.Err() != nil {
			return
		}
		predicate := &q.reach.Visits[i].Variant.Predicate
		if predicate.Module != id {
			id = predicate.Module
			var known bool
			if unit, known = q.visited[id]; !known {
				unit = q.checker.modules[id]
				q.visited[id] = unit
			}
		}
		contained(predicate.Name, func() { q.checkVisit(int32(i), unit) })
	}
	q.found, q.finished = intoBundles(q.findings), true
}

// apportion finds the visits in which a cause is this reach's to report. Another module's own reach knows as
// much about it as a path with doubt does.
func (q *inquiry) apportion() {
	q.answersFor, q.calledHere = make([]bool, len(q.reach.Visits)), make([]bool, len(q.reach.Visits))
	for i := range q.reach.Visits {
		v := &q.reach.Visits[i]
		q.answersFor[i] = q.given || v.Doubt == 0 || v.Variant.Predicate.Module == q.reach.Module
	}
	for i := range q.reach.Calls {
		if call := &q.reach.Calls[i]; q.answersFor[call.From] {
			q.calledHere[call.To] = true
		}
	}
}

// checkVisit checks a variant of a predicate in unit, which is nil outside the workspace.
func (q *inquiry) checkVisit(visit int32, unit *moduleUnit) {
	variant := q.variant(visit)
	q.eachCheck(registry, func(c *check) {
		if c.visit != nil {
			c.visit(q, visit, unit)
		}
	})
	// Sharing on a path with doubt is mostly lost precision. What is real there is left to a witness.
	wanted := facts.UnboundInput | facts.UnboundTest
	if q.reach.Visits[visit].Doubt == 0 {
		wanted |= facts.MayCycle | facts.SharedArguments
	}
	watching := unit != nil && unit.calls != nil && len(unit.watched) > 0 && q.answersFor[visit]
	if variant.Suspicions&wanted == 0 && !watching {
		return
	}
	for _, run := range variant.Runs {
		if run.Suspicions&wanted != 0 {
			for _, s := range q.record(run).suspectsOf(run) {
				if q.current = s.check; s.suspicion&wanted != 0 {
					s.examine(q, point{visit, run, q.steps(run), s.step}, s.variables)
				}
			}
		}
		if watching {
			for _, w := range unit.watched[run.Clause] {
				q.current = w.check
				w.examine(q, visit, run, w.goal)
			}
		}
	}
}

// suspect is a step whose states alone call for a closer look.
type suspect struct {
	*check
	step      int
	variables []int
}

// watch is a goal whose text alone calls for a look at its states.
type watch struct {
	check   *check
	clause  *program.Clause
	goal    int32
	examine func(q *inquiry, visit int32, run *facts.Run, goal int32)
}

// runRecord is what is known of one run, whichever reach it is in.
type runRecord struct {
	mutex    sync.Mutex
	scanned  bool
	suspects []suspect
	// steps is kept only if a check has asked for it, or will.
	steps []facts.Step
	users int
}

func (r *runRecord) suspectsOf(run *facts.Run) []suspect {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.scanned {
		return r.suspects
	}
	steps := r.steps
	if steps == nil {
		steps = run.Trace()
	}
	for i := range steps {
		for _, c := range registry {
			if c.suspicion&run.Suspicions == 0 {
				continue
			}
			if variables := c.suspect(&steps[i]); variables != nil {
				r.suspects, r.steps = append(r.suspects, suspect{c, i, variables}), steps
			}
		}
	}
	r.scanned, r.suspects = true, slices.Clip(r.suspects)
	return r.suspects
}

func (q *inquiry) steps(run *facts.Run) []facts.Step {
	r := q.record(run)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.steps == nil {
		r.steps = run.Trace()
	}
	return r.steps
}

func (q *inquiry) record(run *facts.Run) *runRecord {
	r := q.records[run]
	if r == nil {
		r = q.checker.traces.acquire(run)
		q.records[run] = r
	}
	return r
}

// traceCache holds the record of each run for as long as some reach uses it.
type traceCache struct {
	mutex   sync.Mutex
	records map[*facts.Run]*runRecord
}

func (c *traceCache) acquire(run *facts.Run) *runRecord {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	r := c.records[run]
	if r == nil {
		if c.records == nil {
			c.records = map[*facts.Run]*runRecord{}
		}
		r = &runRecord{}
		c.records[run] = r
	}
	r.users++
	return r
}

func (c *traceCache) release(records map[*facts.Run]*runRecord) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for run, r := range records {
		if r.users--; r.users == 0 {
			delete(c.records, run)
		}
	}
}
