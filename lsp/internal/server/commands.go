package server

import (
	"context"
	"errors"
	"fmt"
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

func (s *server) executeCommand(ctx context.Context, view *session.View, params commandParams) (any, error) {
	switch params.Command {
	case analyzeWorkspaceCommand:
		s.configure()
		s.session.Settle(ctx, s.session.DiskChanged(s.session.DiskPaths()...))
		return nil, nil
	case analyzeFromCommand:
		var goal string
		if err := params.read("a goal as a string", 0, &goal); err != nil {
			return nil, err
		}
		return nil, s.analyzeFrom(ctx, view, strings.TrimSpace(goal))
	case pictureCommand:
		var address string
		var position *protocol.Position
		if err := params.read("a URI and, optionally, a position", 1, &address, &position); err != nil {
			return nil, err
		}
		return s.picture(ctx, view, document.Path(address), position)
	}
	return nil, invalidParams(fmt.Errorf("unknown command %.100q", params.Command))
}

func (s *server) analyzeFrom(ctx context.Context, view *session.View, goal string) error {
	if goal != "" {
		snapshot, err := view.Load(ctx)
		if err != nil {
			return err
		}
		if _, err := workspace.Entries(snapshot.Program, []string{goal}); err != nil {
			return err
		}
	}
	s.session.Settle(ctx, s.session.SetGoal(goal))
	return nil
}

// picture draws the predicate at position, or else the whole file. A page cannot say that it is out of
// date, so it is drawn from the present text, whatever the trigger.
func (s *server) picture(ctx context.Context, view *session.View, path string, position *protocol.Position) (any, error) {
	s.session.Settle(ctx, view)
	if latest := s.session.Latest(); latest == nil || latest.Stale(view) {
		s.session.Settle(ctx, s.session.DiskChanged())
	}
	facts, ok := align(s.session.Latest(), view, path)
	if !ok {
		return nil, errors.New(path + " is not a Prolog file of the workspace")
	}
	var page strings.Builder
	if position != nil {
		offset, _ := facts.analysedOffset(path, *position)
		if predicate, found := facts.Explainer.PredicateAt(path, offset); found {
			err := facts.Explainer.Picture(&page, predicate)
			return page.String(), err
		}
	}
	err := facts.Explainer.PictureOfFile(&page, path)
	return page.String(), err
}
