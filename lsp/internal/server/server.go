// Package server answers the Language Server Protocol from the sessions of a window. It knows nothing of Prolog.
package server

import (
	"context"
	"io"
	"log"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/lsp/internal/transport"
)

const name = "prolog-shlsp"

type server struct {
	// lifetime ends, through stop, when the server should exit.
	lifetime context.Context
	stop     context.CancelFunc
	conn     *transport.Conn
	log      *log.Logger
	version  string
	workers  int
	shutDown atomic.Bool

	// initialize sets these.
	client   capabilities
	window   *session.Window
	config   configuration
	activity activity
	// inHand is the path of the buffer last opened or edited, where the next hover is likeliest.
	inHand atomic.Pointer[string]
	// watched is set once the editor's watcher has told of a change, and so is known to work.
	watched, askedToWatch bool
	published             publications
	pages                 pages
}

// cores is how many threads the analysis may use. The runtime gets more than that: if the analysis had
// them all, each message would wait for the 10 ms after which Go preempts a goroutine.
var cores = sync.OnceValue(func() int {
	const spare = 2
	n := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(n + spare)
	return n
})

// Run serves one client, and returns the exit status.
func Run(ctx context.Context, in io.Reader, out, logTo io.Writer, version string) int {
	s := &server{log: log.New(logTo, name+": ", 0), version: version, workers: cores()}
	s.lifetime, s.stop = context.WithCancel(ctx)
	defer s.stop()
	defer s.pages.remove()
	s.conn = transport.NewConn(in, out, s.log)
	s.conn.Start(s.lifetime, s)
	select {
	case <-s.lifetime.Done():
	case <-s.conn.Done():
		if err := s.conn.Err(); err != nil {
			s.log.Printf("the connection ended: %v", err)
		}
	}
	if s.shutDown.Load() {
		return 0
	}
	return 1
}

var requests = map[string]func(*server, []byte) (transport.Reply, error){
	"textDocument/hover":                request((*server).hover),
	"textDocument/inlayHint":            request((*server).inlayHints),
	"textDocument/codeLens":             request((*server).codeLenses),
	"textDocument/codeAction":           request((*server).codeActions),
	"textDocument/diagnostic":           request((*server).pullDiagnostics),
	"textDocument/definition":           onSource((*server).definition),
	"textDocument/references":           onSource((*server).references),
	"textDocument/documentHighlight":    onSource((*server).highlights),
	"textDocument/documentSymbol":       onSource((*server).documentSymbols),
	"textDocument/foldingRange":         onSource((*server).foldingRanges),
	"textDocument/semanticTokens/full":  onSource((*server).allTokens),
	"textDocument/semanticTokens/range": onSource((*server).tokensInRange),
	"textDocument/selectionRange":       onSource((*server).selectionRanges),
	"textDocument/documentLink":         onSource((*server).links),
	"textDocument/formatting":           onSource((*server).formatDocument),
	"textDocument/rangeFormatting":      onSource((*server).formatRange),
	"textDocument/onTypeFormatting":     onSource((*server).formatOnType),
	"textDocument/completion":           onSource((*server).completion),
	"textDocument/signatureHelp":        onSource((*server).signatureHelp),
	"textDocument/prepareRename":        onSource((*server).prepareRename),
	"textDocument/rename":               afterRescan(onSource((*server).rename)),
	"textDocument/prepareCallHierarchy": onSource((*server).prepareCallHierarchy),
	"callHierarchy/incomingCalls":       onSource((*server).incomingCalls),
	"callHierarchy/outgoingCalls":       onSource((*server).outgoingCalls),
	"workspace/symbol":                  onWindow((*server).workspaceSymbols),
	"workspace/diagnostic":              onWindow((*server).pullWorkspace),
	"workspace/willRenameFiles":         afterRescan(onWindow((*server).willRenameFiles)),
	"workspace/executeCommand":          onWindow((*server).executeCommand),
	"shutdown":                          (*server).shutdown,
}

var notifications = map[string]func(*server, []byte) error{
	"initialized":                         (*server).initialized,
	"textDocument/didOpen":                notification((*server).didOpen),
	"textDocument/didChange":              notification((*server).didChange),
	"textDocument/didSave":                notification((*server).didSave),
	"textDocument/didClose":               notification((*server).didClose),
	"workspace/didChangeConfiguration":    notification((*server).didChangeConfiguration),
	"workspace/didChangeWorkspaceFolders": notification((*server).didChangeFolders),
	"workspace/didChangeWatchedFiles":     notification((*server).didChangeWatchedFiles),
	"workspace/didCreateFiles":            notification((*server).didChangeFiles),
	"workspace/didRenameFiles":            notification((*server).didChangeFiles),
	"workspace/didDeleteFiles":            notification((*server).didChangeFiles),
}

func (s *server) Request(method string, params []byte) (transport.Reply, error) {
	switch {
	case s.shutDown.Load():
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	case method == "initialize" && s.window != nil:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case method == "initialize":
		return s.initialize(params)
	case s.window == nil:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server is not initialized")
	case requests[method] == nil:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %.100q", method)
	}
	return requests[method](s, params)
}

func (s *server) Notification(method string, params []byte) error {
	switch handle := notifications[method]; {
	case method == "exit":
		s.conn.Drain()
		s.stop()
	case s.window == nil || s.shutDown.Load():
	case handle != nil:
		return handle(s, params)
	case !strings.HasPrefix(method, "$/") && method != "window/workDoneProgress/cancel":
		s.log.Printf("ignored the unknown notification %.100q", method)
	}
	return nil
}

// onWindow makes a handler that answers from each project's view at the moment when the request came.
func onWindow[P any](answer func(*server, context.Context, []*session.View, P) (any, error)) func(*server, []byte) (transport.Reply, error) {
	return func(s *server, raw []byte) (transport.Reply, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		sessions := s.window.Sessions()
		if about, ok := any(params).(interface{ path() string }); ok {
			owner := s.window.For(about.path())
			sessions = append([]*session.Session{owner}, slices.DeleteFunc(slices.Clone(sessions), func(other *session.Session) bool { return other == owner })...)
		}
		views := each(sessions, (*session.Session).View)
		return func(ctx context.Context) (any, error) { return answer(s, ctx, views, params) }, nil
	}
}

// request is onWindow for a request about a file, whose project comes first among the views.
func request[P interface{ path() string }](answer func(*server, context.Context, *session.View, P) (any, error)) func(*server, []byte) (transport.Reply, error) {
	return onWindow(func(s *server, ctx context.Context, views []*session.View, params P) (any, error) {
		return answer(s, ctx, views[0], params)
	})
}

// afterRescan is for a request that edits files, which may have changed without the editor telling us.
func afterRescan(handle func(*server, []byte) (transport.Reply, error)) func(*server, []byte) (transport.Reply, error) {
	return func(s *server, raw []byte) (transport.Reply, error) {
		for _, project := range s.window.Sessions() {
			project.Rescan()
		}
		return handle(s, raw)
	}
}

func notification[P any](handle func(*server, P) error) func(*server, []byte) error {
	return func(s *server, raw []byte) error {
		params, err := decode[P](raw)
		if err != nil {
			return err
		}
		return handle(s, params)
	}
}

// notify sends a notification. If that fails, the connection is over and Run says why.
func (s *server) notify(method string, params any) {
	if s.lifetime.Err() == nil && !s.shutDown.Load() {
		_ = s.conn.Notify(s.lifetime, method, params)
	}
}

// call sends a request and reports whether it succeeded. It must not run in a notification's handler.
func (s *server) call(method string, params, result any) bool {
	if s.shutDown.Load() {
		return false
	}
	_, err := s.conn.Call(s.lifetime, method, params, result)
	if err != nil && s.lifetime.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
	return err == nil
}

// Problem shows a message to the user.
func (s *server) Problem(message string) {
	s.log.Print(message)
	s.notify("window/showMessage", &protocol.ShowMessageParams{Type: protocol.MessageTypeError, Message: name + ": " + message})
}
