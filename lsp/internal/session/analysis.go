package session

import (
	"context"
	"slices"
	"time"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/shapes"
	"prolog-shlsp/lsp/internal/document"
)

// Analysis is what was found in one snapshot.
type Analysis struct {
	*Snapshot
	result      *facts.Result
	Explainer   *report.Explainer
	Diagnostics map[string][]diagnostic.Diagnostic
	Stage       Stage
	// Early lists the open files whose diagnostics may be shown already, at the stage OpenFiles.
	Early []string
}

func newAnalysis(snapshot *Snapshot, result *facts.Result, stage Stage) *Analysis {
	return &Analysis{Snapshot: snapshot, result: result, Explainer: report.NewExplainer(result), Stage: stage}
}

// Bare returns the snapshot as an analysis with no facts.
func (s *Snapshot) Bare() *Analysis {
	return newAnalysis(s, &facts.Result{Program: s.Program}, Nothing)
}

// SuccessShapes lists what an argument holds after each call that succeeds. The predicate may be of a later text.
func (a *Analysis) SuccessShapes(p *program.Predicate, position int) (found []*shapes.Shape) {
	for reach, i := range a.result.Visits(p.PredicateID) {
		if variant := reach.Visits[i].Variant; variant.Kind != facts.Lifted && variant.Success() != nil {
			found = append(found, abstract.ShapeOf(variant.Success(), position))
		}
	}
	return found
}

// Stage is how much of a snapshot has been analysed.
type Stage uint8

// The stages.
const (
	// Nothing has no facts, only what the text itself says.
	Nothing Stage = iota
	// OpenFiles leaves out the entries of some modules that are not open.
	OpenFiles
	Everything
)

// covers reports whether the analysis took the file at path into account. a may be nil.
func (a *Analysis) covers(path string) bool {
	if a == nil {
		return false
	}
	file := a.Program.File(path)
	return a.Documents[path] != nil || a.Stage == Everything && file != nil && file.Requested
}

// Stale reports whether anything that the analysis rests on is different in view.
func (a *Analysis) Stale(view *View) bool {
	if a.epoch != view.epoch {
		return true
	}
	for path, doc := range view.Documents {
		if seen := a.Documents[path]; seen != nil {
			if seen.Text != doc.Text {
				return true
			}
		} else if file := a.Program.File(path); file == nil || file.Text != doc.Text {
			return true
		}
	}
	for path, doc := range view.borrowed {
		if file := a.Program.File(path); file != nil && doc != a.borrowed[path] && file.Text != doc.Text {
			return true
		}
	}
	return false
}

// Align returns the mapper for the text that a file has in view, and the shift to it from the text
// that was analysed. The mapper is nil if the analysis has no such file.
func (a *Analysis) Align(view *View, path string) (*document.Mapper, document.Shift) {
	analysed, doc := a.Mapper(path), view.Buffer(path)
	switch {
	case analysed == nil || doc == nil:
		return analysed, nil
	case doc.Refusal != "":
		return nil, nil
	}
	return doc.Mapper, doc.Since(analysed.Text, a.Buffer(path))
}

// Latest returns the last analysis, or nil.
func (s *Session) Latest() *Analysis {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.latest
}

// patience is the longest that a request waits for facts.
const patience = time.Second

// Facts returns the last analysis at once, unless the file at path was opened just now and has no
// facts yet. Failing facts, it returns the program alone, or nil.
func (s *Session) Facts(ctx context.Context, path string) *Analysis {
	s.mu.Lock()
	opened, isOpen := s.opened[path]
	s.mu.Unlock()
	if isOpen {
		ctx, cancel := context.WithDeadline(ctx, opened.Add(patience))
		defer cancel()
		s.await(ctx, func() bool { return s.latest.covers(path) })
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.latest.covers(path) && s.loaded != nil {
		return s.loaded
	}
	return s.latest
}

// FreshFacts is Facts after a short wait for the analysis that view has asked for.
func (s *Session) FreshFacts(ctx context.Context, view *View, path string) *Analysis {
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	s.await(limited, func() bool {
		return s.hasSettled(view) || s.latest.covers(path) && s.latest.serial >= view.serial && s.latest.Stage == Everything
	})
	return s.Facts(ctx, path)
}

// Settle waits until whatever view has asked for is analysed and published, or ctx ends.
func (s *Session) Settle(ctx context.Context, view *View) {
	s.await(ctx, func() bool { return s.hasSettled(view) })
}

// Findings waits until the diagnostics that view has asked for are known for the file at path, or ctx
// ends. It returns the analysis that has them, or nil if there is none.
func (s *Session) Findings(ctx context.Context, view *View, path string) (found *Analysis) {
	s.await(ctx, func() bool {
		found = s.latest
		return s.hasSettled(view) || found != nil && found.serial >= min(view.serial, s.wanted.serial) &&
			(found.Stage == Everything || slices.Contains(found.Early, path))
	})
	return found
}

func (s *Session) hasSettled(view *View) bool { return s.settled >= min(view.serial, s.wanted.serial) }

// await returns when ready, which runs under the lock, holds, or when ctx ends.
func (s *Session) await(ctx context.Context, ready func() bool) {
	for {
		s.mu.Lock()
		done, advanced := ready(), s.advanced
		s.mu.Unlock()
		if done {
			return
		}
		select {
		case <-advanced:
		case <-s.ended:
			return
		case <-ctx.Done():
			return
		}
	}
}

// advance runs update under the lock, and wakes those who wait.
func (s *Session) advance(update func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	update()
	close(s.advanced)
	s.advanced = make(chan struct{})
}
