package server

import (
	"fmt"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/session"
)

// activity is what the client has been told of the work in hand. The session's goroutine owns all
// but the atomic fields.
type activity struct {
	status status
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

func (s *server) setStatus(now status) {
	if now != s.activity.status && s.client.has("experimental.prologShlspStatus") {
		s.notify(name+"/status", now)
	}
	s.activity.status = now
}

func (s *server) Started(view *session.View) {
	a := &s.activity
	if !a.status.Analyzing && s.client.has("window.workDoneProgress") {
		a.spells++
		a.finished = make(chan struct{})
		a.percentage.Store(0)
		go s.showProgress(protocol.String(fmt.Sprint(name, "/", a.spells)), a.finished)
	}
	s.setStatus(status{Domain: view.Settings.Domain, Analyzing: true})
}

func (s *server) Progress(done, total int) {
	s.activity.percentage.Store(uint32(min(100, 100*done/max(1, total))))
}

func (s *server) Idle() {
	a := &s.activity
	if a.finished != nil {
		close(a.finished)
		a.finished = nil
	}
	s.setStatus(status{Domain: a.status.Domain})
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

// refreshable lists the features whose answers depend on more than the text of their own file.
var refreshable = [...]string{"inlayHint", "codeLens", "semanticTokens"}

// refresh asks the client to request those features again. However slow the client, each has one such
// request under way at most.
func (s *server) refresh() {
	for i, feature := range refreshable {
		owed := &s.activity.refreshing[i]
		if !s.client.has("workspace."+feature+".refreshSupport") || owed.Add(1) > 1 {
			continue
		}
		go func() {
			for paying := int32(1); paying > 0; paying = owed.Add(-paying) {
				s.call("workspace/"+feature+"/refresh", nil, nil)
			}
		}()
	}
}
