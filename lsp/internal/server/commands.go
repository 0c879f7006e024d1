package server

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/workspace"
)

const (
	analyzeWorkspaceCommand = name + ".analyzeWorkspace"
	analyzeFromCommand      = name + ".analyzeFrom"
	pictureCommand          = name + ".picture"
	applyEditCommand        = name + ".applyEdit"
)

type commandParams struct {
	Command   string            `json:"command"`
	Arguments []protocol.LSPAny `json:"arguments"`
}

// read decodes the arguments that are there into targets, of which the first required must be.
func (p commandParams) read(usage string, required int, targets ...any) error {
	wrong := len(p.Arguments) < required || len(p.Arguments) > len(targets)
	for i := 0; i < len(p.Arguments) && !wrong; i++ {
		wrong = protocol.Unmarshal(p.Arguments[i], targets[i]) != nil
	}
	if wrong {
		return invalidParams(fmt.Errorf("%s takes %s", p.Command, usage))
	}
	return nil
}

func (s *server) executeCommand(ctx context.Context, views []*session.View, params commandParams) (any, error) {
	switch params.Command {
	case analyzeWorkspaceCommand:
		s.search()
		for _, view := range each(s.window.Sessions(), func(project *session.Session) *session.View { return project.DiskChanged(project.DiskPaths()...) }) {
			view.Session.Settle(ctx, view)
		}
		return nil, nil
	case analyzeFromCommand:
		var goal string
		if err := params.read("a goal as a string", 0, &goal); err != nil {
			return nil, err
		}
		return nil, s.analyzeFrom(ctx, views, strings.TrimSpace(goal))
	case pictureCommand:
		var address string
		var position *protocol.Position
		if err := params.read("a URI and, optionally, a position", 1, &address, &position); err != nil {
			return nil, err
		}
		page, err := s.picture(ctx, document.Path(address), position)
		if err == nil && !s.client.isOurs() {
			err = s.showPage(page)
		}
		return page, err
	case applyEditCommand:
		var edit map[string]any
		if err := params.read("a workspace edit", 1, &edit); err != nil {
			return nil, err
		}
		// Some editors answer no request while they wait for a command.
		go s.call("workspace/applyEdit", map[string]any{"edit": edit}, nil)
		return nil, nil
	}
	return nil, invalidParams(fmt.Errorf("unknown command %.100q", params.Command))
}

// analyzeFrom sets the goal in each project that defines it, and the usual entries in the others.
func (s *server) analyzeFrom(ctx context.Context, views []*session.View, goal string) error {
	goals, inHand := make([]string, len(views)), s.projectInHand()
	var fault error
	for i := 0; i < len(views) && goal != ""; i++ {
		snapshot, err := views[i].Load(ctx)
		if err != nil {
			return err
		}
		if _, err := workspace.Entries(snapshot.Program, []string{goal}); err == nil {
			goals[i] = goal
		} else if fault == nil || views[i].Session == inHand {
			fault = err
		}
	}
	if !slices.Contains(goals, goal) {
		return fault
	}
	for i, view := range views {
		views[i] = view.Session.SetGoal(goals[i])
	}
	for _, view := range views {
		view.Session.Settle(ctx, view)
	}
	return nil
}
