package server

import (
	"context"
	"time"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/lsp/internal/transport"
)

type folder struct {
	URI string `json:"uri"`
}

type initializeParams struct {
	ProcessID        int      `json:"processId"`
	RootPath         string   `json:"rootPath"`
	RootURI          string   `json:"rootUri"`
	WorkspaceFolders []folder `json:"workspaceFolders"`
	Capabilities     any      `json:"capabilities"`
	Options          any      `json:"initializationOptions"`
}

func (p initializeParams) folders() []folder {
	switch {
	case len(p.WorkspaceFolders) > 0:
		return p.WorkspaceFolders
	case p.RootURI != "":
		return []folder{{p.RootURI}}
	case p.RootPath != "":
		return []folder{{document.URI(p.RootPath)}}
	}
	return nil
}

func (s *server) initialize(raw []byte) (transport.Reply, error) {
	params, err := decode[initializeParams](raw)
	if err != nil {
		return nil, err
	}
	s.client = capabilities{params.Capabilities}
	s.config.changeFolders(params.folders(), nil)
	s.config.options = params.Options
	s.session = session.New(s.lifetime, s.client.encoding(), s.workers, s, s.log)
	s.followProcess(params.ProcessID)
	result := &protocol.InitializeResult{
		Capabilities: s.client.offer(),
		ServerInfo:   protocol.ServerInfo{Name: name, Version: protocol.NewOptional(s.version)},
	}
	return func(context.Context) (any, error) { return result, nil }, nil
}

func (s *server) initialized([]byte) error {
	// A client that does not wait for its answers must still get that of initialize first.
	s.conn.Drain()
	s.configure()
	var wanted []protocol.Registration
	if s.client.watchesFiles() {
		// No narrower pattern would tell of a deleted folder, or of an included file with any ending.
		watchers := []protocol.FileSystemWatcher{{GlobPattern: protocol.Pattern("**/*")}}
		wanted = append(wanted, protocol.Registration{
			ID: "files", Method: "workspace/didChangeWatchedFiles",
			RegisterOptions: raw(&protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: watchers}),
		})
	}
	if s.client.has("workspace.didChangeConfiguration.dynamicRegistration") {
		wanted = append(wanted, protocol.Registration{
			ID: "settings", Method: "workspace/didChangeConfiguration",
			RegisterOptions: raw(map[string]string{"section": settings.Section}),
		})
	}
	if len(wanted) > 0 {
		go s.call("client/registerCapability", &protocol.RegistrationParams{Registrations: wanted}, nil)
	}
	s.pullSettings()
	// Not every editor watches files, and none watches above its folders, where the settings may be.
	s.config.polling.Do(func() { go s.everySecond(s.configure) })
	return nil
}

func (s *server) shutdown([]byte) (transport.Reply, error) {
	s.shutDown.Store(true)
	return func(context.Context) (any, error) { return nil, nil }, nil
}

// followProcess stops the server when the editor's process ends. One that cannot be seen from the start
// is in another container or on another machine.
func (s *server) followProcess(id int) {
	if id <= 0 || !running(id) {
		return
	}
	go s.everySecond(func() {
		if !running(id) {
			s.log.Print("the editor has exited")
			s.stop()
		}
	})
}

func (s *server) everySecond(do func()) {
	ticks := time.Tick(time.Second)
	for {
		select {
		case <-ticks:
			do()
		case <-s.lifetime.Done():
			return
		}
	}
}
