package server

import (
	"context"
	"maps"
	"slices"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

// willRenameFiles has the loads follow the files, in every project of the window.
func (s *server) willRenameFiles(ctx context.Context, views []*session.View, params filesParams) (any, error) {
	moves, changes := index.Moves{}, changes{}
	for _, file := range params.Files {
		if from, to := document.Path(file.OldURI), document.Path(file.NewURI); from != "" && to != "" && !document.IsURI(to) {
			moves[from] = to
		}
	}
	for _, view := range views {
		if view.Unchecked {
			continue
		}
		project, err := view.Load(ctx)
		if err != nil {
			return nil, err
		}
		byPath := project.Index.Moving(moves)
		for _, path := range slices.Sorted(maps.Keys(byPath)) {
			// The editor moves the files whatever we answer, so the other loads are still worth mending.
			if err := changes.add(project, path, byPath[path]); err != nil {
				s.Problem("A load cannot follow the moved file: " + err.Error() + ".")
			}
		}
	}
	if len(changes) == 0 {
		return nil, nil
	}
	return s.workspaceEdit(views[0], changes), nil
}
