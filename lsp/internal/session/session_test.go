package session_test

import (
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
)

// stepper holds the scheduler before and after each analysis, until the test lets it go on.
type stepper struct {
	t        *testing.T
	started  chan *session.View
	analysed chan *session.Analysis
	proceed  chan struct{}
}

func hold[T any](s *stepper, events chan<- T, event T) {
	select {
	case events <- event:
	case <-s.t.Context().Done():
	}
	select {
	case <-s.proceed:
	case <-s.t.Context().Done():
	}
}

func (s *stepper) Started(view *session.View)          { hold(s, s.started, view) }
func (s *stepper) Analysed(analysis *session.Analysis) { hold(s, s.analysed, analysis) }
func (s *stepper) Problem(message string)              { s.t.Error(message) }
func (s *stepper) Progress(int, int)                   {}
func (s *stepper) Idle(*session.Session)               {}
func (s *stepper) Ended(*session.Session)              {}

// next lets the scheduler run on to its next stop. It returns nil if that is the start of an analysis.
func (s *stepper) next() *session.Analysis {
	s.proceed <- struct{}{}
	select {
	case <-s.started:
		return nil
	case analysis := <-s.analysed:
		return analysis
	}
}

// start opens a buffer in a folder, and holds the scheduler at the start of its first analysis.
func start(t *testing.T, root, text string) (*session.Session, *stepper, *document.Document) {
	steps := &stepper{t, make(chan *session.View), make(chan *session.Analysis), make(chan struct{})}
	w := session.NewWindow(t.Context(), document.UTF16, 1, steps, log.New(io.Discard, "", 0))
	project := session.Project{Roots: []string{root}, Settings: settings.Default(), Buffers: []string{filepath.Join(root, "a.pl")}}
	w.Arrange([]session.Project{project})
	<-steps.started
	doc := document.Open(document.URI(filepath.Join(root, "a.pl")), 1, text, document.UTF16)
	w.Open(doc)
	w.Arrange([]session.Project{project})
	if steps.next() != nil {
		t.Fatal("the analysis from before the buffer was opened was not cancelled")
	}
	return w.Sessions()[0], steps, doc
}

func TestEditsCancelStaleWorkAndOnlyTheLastIsAnalysed(t *testing.T) {
	s, steps, doc := start(t, t.TempDir(), "a.")
	for _, text := range []string{"b.", "c.", "d."} {
		doc = doc.Edit(doc.Version+1, []document.Change{{Text: text}})
		s.Edit(doc)
	}
	if steps.next() != nil {
		t.Fatal("the stale analysis was not cancelled")
	}
	if got := steps.next().Program.File(doc.Path).Text; got != "d." {
		t.Errorf("analysed %q", got)
	}
}

func TestFactsDoNotWaitForTheAnalysisUnderWay(t *testing.T) {
	s, steps, doc := start(t, t.TempDir(), "a.")
	first := steps.next()
	s.Edit(doc.Edit(2, []document.Change{{Text: "b."}}))
	steps.next()
	if facts := s.Facts(t.Context(), doc.Path); facts != first || !facts.Stale(s.View()) {
		t.Error("the facts are not the earlier ones, marked as out of date")
	}
	if steps.next().Stale(s.View()) {
		t.Error("the new facts are marked as out of date")
	}
}

func TestOpenFilesComeFirstInALargeWorkspace(t *testing.T) {
	root := t.TempDir()
	big := filepath.Join(root, "big.pl")
	if err := os.WriteFile(big, []byte("p(X) :- write(X).\n:- p(a).\n"+strings.Repeat("% padding\n", 60_000)), 0o600); err != nil {
		t.Fatal(err)
	}
	_, steps, doc := start(t, root, ":- module(a, []).\n:- X = f(X).\n")
	for _, stage := range []session.Stage{session.OpenFiles, session.Everything} {
		analysis := steps.next()
		if analysis.Stage != stage || len(analysis.Diagnostics[doc.Path]) != 1 {
			t.Errorf("stage %d, want %d: %+v", analysis.Stage, stage, analysis.Diagnostics)
		}
		if stage == session.OpenFiles && !slices.Equal(analysis.Early, []string{doc.Path}) {
			t.Errorf("shown early: %q", analysis.Early)
		}
		if hints := analysis.Explainer.InlayHints(big, syntax.Span{End: 5}); (hints != nil) != (stage == session.Everything) {
			t.Errorf("the closed file's modes at stage %d: %+v", stage, hints)
		}
	}
}
