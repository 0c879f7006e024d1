package server

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/session"
)

// activity is what the client has been told of the work in hand.
type activity struct {
	// mu guards all but the atomic fields.
	mu     sync.Mutex
	status status
	busy   map[*session.Session]bool
	// finished is closed when the present spell of work ends.
	finished chan struct{}
	spells   int

	percentage atomic.Uint32
	// refreshing counts, for each of refreshable, the refreshes that the client has not yet answered.
	refreshing [len(refreshable)]atomic.Int32
}

type status struct {
	Domain    string `json:"domain"`
	Analyzing bool   `json:"analyzing"`
}

// tellStatus sends the status, if it has changed. The domain is that of the project in hand.
func (s *server) tellStatus() {
	a := &s.activity
	a.mu.Lock()
	defer a.mu.Unlock()
	now := status{Domain: s.projectInHand().View().Settings.Domain, Analyzing: len(a.busy) > 0}
	if now != a.status && s.client.isOurs() {
		s.notify(name+"/status", now)
	}
	switch {
	case now.Analyzing && a.finished == nil && s.client.has("window.workDoneProgress"):
		a.spells++
		a.finished = make(chan struct{})
		a.percentage.Store(0)
		go s.showProgress(protocol.String(fmt.Sprint(name, "/", a.spells)), a.finished)
	case !now.Analyzing && a.finished != nil:
		close(a.finished)
		a.finished = nil
	}
	a.status = now
}

func (s *server) projectInHand() *session.Session {
	if path := s.inHand.Load(); path != nil {
		return s.window.For(*path)
	}
	return s.window.Sessions()[0]
}

func (s *server) Started(view *session.View) {
	s.activity.mu.Lock()
	s.activity.busy[view.Session] = true
	s.activity.mu.Unlock()
	s.tellStatus()
}

func (s *server) Progress(done, total int) {
	s.activity.percentage.Store(uint32(min(100, 100*done/max(1, total))))
}

func (s *server) Idle(project *session.Session) {
	s.activity.mu.Lock()
	delete(s.activity.busy, project)
	s.activity.mu.Unlock()
	s.tellStatus()
}

// showProgress reports on work that lasts long enough to be noticed, until it is finished.
func (s *server) showProgress(token protocol.ProgressToken, finished <-chan struct{}) {
	ticks := time.Tick(200 * time.Millisecond)
	working := func() bool {
		select {
		case <-ticks:
			return true
		case <-finished:
		case <-s.lifetime.Done():
		}
		return false
	}
	if !working() || !s.call("window/workDoneProgress/create", &protocol.WorkDoneProgressCreateParams{Token: token}, nil) {
		return
	}
	send := func(value any) { s.notify("$/progress", &protocol.ProgressParams{Token: token, Value: raw(value)}) }
	shown := uint32(0)
	send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Analysing Prolog", Percentage: new(shown)})
	for working() {
		if now := s.activity.percentage.Load(); now > shown {
			shown = now
			send(&protocol.WorkDoneProgressReport{Kind: "report", Percentage: new(shown)})
		}
	}
	send(&protocol.WorkDoneProgressEnd{Kind: "end"})
}

// A feature is one whose answers depend on more than the text of their own file.
type feature uint8

const (
	inlayHintsFeature feature = iota
	codeLensesFeature
	tokensFeature
	diagnosticsFeature
)

var refreshable = [...]struct{ capability, method string }{
	{"inlayHint", "inlayHint"}, {"codeLens", "codeLens"}, {"semanticTokens", "semanticTokens"}, {"diagnostics", "diagnostic"},
}

// refresh asks the client to request features again. However slow the client, each has one such
// request under way at most.
func (s *server) refresh(features ...feature) {
	for _, f := range features {
		owed := &s.activity.refreshing[f]
		if !s.client.has("workspace."+refreshable[f].capability+".refreshSupport") || owed.Add(1) > 1 {
			continue
		}
		go func() {
			for paying := int32(1); paying > 0; paying = owed.Add(-paying) {
				s.call("workspace/"+refreshable[f].method+"/refresh", nil, nil)
			}
		}()
	}
}
