package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/lsp/internal/document"
)

// picture shows the details at position, or else draws the whole file. A page cannot say that it is out of
// date, so it is drawn from the present text, whatever the trigger.
func (s *server) picture(ctx context.Context, path string, position *protocol.Position) (string, error) {
	project := s.window.For(path)
	view := project.View()
	project.Settle(ctx, view)
	if latest := project.Latest(); latest == nil || latest.Stale(view) {
		project.Settle(ctx, project.DiskChanged())
	}
	facts, ok := align(project.Latest(), view, path)
	if !ok {
		return "", errors.New(path + " is not a Prolog file of the workspace")
	}
	offset := -1
	if position != nil {
		offset, _ = facts.analysedOffset(path, *position)
	}
	var page strings.Builder
	err := facts.Explainer.Details(&page, path, offset)
	return page.String(), err
}

// pages is the temporary files that hold pictures, until the server exits.
type pages struct {
	mu    sync.Mutex
	files []string
}

func (p *pages) write(html string) (string, error) {
	file, err := os.CreateTemp("", name+"-*.html")
	if err != nil {
		return "", err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.files = append(p.files, file.Name())
	_, err = file.WriteString(html)
	return file.Name(), errors.Join(err, file.Close())
}

func (p *pages) remove() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, file := range p.files {
		os.Remove(file)
	}
}

// showPage opens a picture in the browser or, where the editor cannot, says where it is.
func (s *server) showPage(html string) error {
	file, err := s.pages.write(html)
	if err != nil {
		return fmt.Errorf("cannot write the picture: %w", err)
	}
	// Some editors answer no request while they wait for a command.
	go func() {
		var shown protocol.ShowDocumentResult
		params := &protocol.ShowDocumentParams{URI: uri.URI(document.URI(file)), External: new(true)}
		if !s.client.has("window.showDocument.support") || !s.call("window/showDocument", params, &shown) || !shown.Success {
			s.notify("window/showMessage", &protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: name + ": the picture is in " + file})
		}
	}()
	return nil
}
