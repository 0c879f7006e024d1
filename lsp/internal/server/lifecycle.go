package server

import (
	"context"
	"time"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/lsp/internal/transport"
)

type folder struct {
	URI string `json:"uri"`
}

type initializeParams struct {
	ProcessID int    `json:"processId"`
	RootPath  string `json:"rootPath"`
	// RootURI is null if no folder is open, and missing in a client from before it existed.
	RootURI          protocol.LSPAny `json:"rootUri"`
	WorkspaceFolders []folder        `json:"workspaceFolders"`
	Client           struct {
		Name string `json:"name"`
	} `json:"clientInfo"`
	Capabilities any `json:"capabilities"`
	Options      any `json:"initializationOptions"`
}

func (p initializeParams) folders() []folder {
	var root string
	switch {
	case len(p.WorkspaceFolders) > 0:
		return p.WorkspaceFolders
	case protocol.Unmarshal(p.RootURI, &root) == nil && root != "":
		return []folder{{root}}
	case p.RootPath != "" && string(p.RootURI) != "null":
		return []folder{{document.URI(p.RootPath)}}
	}
	return nil
}

func (s *server) initialize(raw []byte) (transport.Reply, error) {
	params, err := decode[initializeParams](raw)
	if err != nil {
		return nil, err
	}
	s.client = capabilities{params.Capabilities, params.Client.Name}
	s.config = configuration{searchAgain: make(chan struct{}, 1), origins: map[string]origin{}, editor: editorSettings{options: section(params.Options)}}
	s.activity.busy, s.published.byPath = map[*session.Session]bool{}, map[string]publication{}
	s.changeFolders(params.folders(), nil)
	s.window = session.NewWindow(s.lifetime, s.client.encoding(), s.workers, s, s.log)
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
	s.search()
	s.watchFolders()
	if s.client.has("workspace.didChangeConfiguration.dynamicRegistration") {
		// With a section in the options, VS Code would send its defaults, which would override the settings file.
		s.register(protocol.Registration{ID: "settings", Method: "workspace/didChangeConfiguration"})
	}
	s.pullSettings(true)
	// Not every editor watches files, and none watches above its folders, where the settings may be.
	s.config.polling.Do(func() { go s.pollSettings() })
	return nil
}

// register makes a request for each, since a client that refuses one refuses all that came with it.
func (s *server) register(one protocol.Registration) {
	go s.call("client/registerCapability", &protocol.RegistrationParams{Registrations: []protocol.Registration{one}}, nil)
}

// watchFolders asks for a watcher once there is a folder. For a file alone, an editor would watch all around it.
func (s *server) watchFolders() {
	s.config.mu.Lock()
	defer s.config.mu.Unlock()
	if s.askedToWatch || len(s.config.folders) == 0 || !s.client.watchesFiles() {
		return
	}
	s.askedToWatch = true
	// No narrower pattern would tell of a deleted folder, or of an included file with any ending.
	watchers := []protocol.FileSystemWatcher{{GlobPattern: protocol.Pattern("**/*")}}
	s.register(protocol.Registration{
		ID: "files", Method: "workspace/didChangeWatchedFiles",
		RegisterOptions: raw(&protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: watchers}),
	})
}

func (s *server) pollSettings() {
	ticks := time.Tick(time.Second)
	for {
		select {
		case <-ticks:
			s.configure()
		case <-s.config.searchAgain:
			s.search()
		case <-s.lifetime.Done():
			return
		}
	}
}

func (s *server) shutdown([]byte) (transport.Reply, error) {
	s.published.mu.Lock()
	defer s.published.mu.Unlock()
	// Some editors keep the diagnostics of a server that is gone, beside those of the next one.
	s.withdrawAll()
	s.shutDown.Store(true)
	return func(context.Context) (any, error) { return nil, nil }, nil
}

// followProcess stops the server when the editor's process ends. One that cannot be seen from the start
// is in another container or on another machine.
func (s *server) followProcess(id int) {
	if id <= 0 || !running(id) {
		return
	}
	go func() {
		for ticks := time.Tick(time.Second); running(id); {
			select {
			case <-ticks:
			case <-s.lifetime.Done():
				return
			}
		}
		s.log.Print("the editor has exited")
		s.stop()
	}()
}
