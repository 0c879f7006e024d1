// Package lsptest is an editor for tests. It shares no code with the server, so that a mistake in
// framing, positions or URIs cannot cancel out.
package lsptest

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"prolog-shlsp/lsp"
)

// Object is a JSON object.
type Object = map[string]any

// Message is anything that the server sends.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *Error
}

// Error is the error of a response.
type Error struct {
	Code    int
	Message string
}

// Client is the editor's end of a connection to a server.
type Client struct {
	tb testing.TB
	// in is the server's input.
	in      io.WriteCloser
	writing sync.Mutex
	lastID  int
	exited  chan int
	// ended is closed when the server's output ends.
	ended chan struct{}

	mu sync.Mutex
	// inbox holds what no Await has taken, and arrived is closed when it grows.
	inbox    []Message
	arrived  chan struct{}
	settings any
	// scoped holds the settings of folders, by their URIs.
	scoped Object
	log    bytes.Buffer
}

// timeout is only there to end a test that hangs.
const timeout = 2 * time.Minute

// Connect starts a server in this process, behind real pipes, and sends it nothing.
func Connect(tb testing.TB) *Client {
	in, toServer := pipe(tb)
	fromServer, out := pipe(tb)
	c := Attach(tb, toServer, fromServer)
	ctx, cancel := context.WithCancel(context.Background())
	tb.Cleanup(func() {
		cancel()
		if log := c.Log(); strings.Contains(log, "internal error") {
			tb.Errorf("the server's log:\n%s", log)
		}
	})
	go func() { c.exited <- lsp.Serve(ctx, in, out, logWriter{c}, "1.2.3") }()
	return c
}

// Attach talks to a server that is already running.
func Attach(tb testing.TB, in io.WriteCloser, out io.Reader) *Client {
	c := &Client{tb: tb, in: in, scoped: Object{}, exited: make(chan int, 1), ended: make(chan struct{}), arrived: make(chan struct{})}
	go c.read(textproto.NewReader(bufio.NewReader(out)))
	return c
}

func pipe(tb testing.TB) (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		w.Close()
		r.Close()
	})
	return r, w
}

type logWriter struct{ *Client }

func (w logWriter) Write(text []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.log.Write(text)
}

// Log returns what the server has logged.
func (c *Client) Log() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.log.String()
}

// SetSettings sets the answer to workspace/configuration.
func (c *Client) SetSettings(settings any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.settings = settings
}

// SetFolderSettings sets the answer to workspace/configuration for the folder with that URI.
func (c *Client) SetFolderSettings(uri string, settings any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.scoped[uri] = settings
}

func (c *Client) answer(request Message) any {
	switch request.Method {
	case "window/showDocument":
		return Object{"success": true}
	case "workspace/configuration":
		var answers []any
		for _, item := range Decode[struct{ Items []struct{ ScopeURI string } }](c.tb, request.Params).Items {
			answer, found := c.scoped[item.ScopeURI]
			if !found {
				answer = c.settings
			}
			answers = append(answers, answer)
		}
		return answers
	}
	return nil
}

func (c *Client) read(from *textproto.Reader) {
	defer close(c.ended)
	for {
		header, err := from.ReadMIMEHeader()
		if err != nil {
			return
		}
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, length)
		if _, err := io.ReadFull(from.R, body); err != nil {
			return
		}
		var message Message
		if err := json.Unmarshal(body, &message); err != nil {
			panic(fmt.Sprintf("the server sent %q: %v", body, err))
		}
		c.mu.Lock()
		if message.Method != "" && message.ID != nil {
			go c.send(Object{"id": message.ID, "result": c.answer(message)})
		}
		c.inbox = append(c.inbox, message)
		close(c.arrived)
		c.arrived = make(chan struct{})
		c.mu.Unlock()
	}
}

func (c *Client) send(message Object) {
	message["jsonrpc"] = "2.0"
	body, err := json.Marshal(message)
	if err != nil {
		panic(err)
	}
	c.Frame(string(body))
}

// Frame sends any text as a message. If the server has gone, the next Await says so.
func (c *Client) Frame(body string) {
	c.Write(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

// Write sends the parts with nothing between them. The client answers the server's requests at any
// moment, and such an answer inside a long message would spoil both.
func (c *Client) Write(parts ...string) {
	c.writing.Lock()
	defer c.writing.Unlock()
	for _, part := range parts {
		io.WriteString(c.in, part)
	}
}

// HangUp closes the server's input.
func (c *Client) HangUp() { c.in.Close() }

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.send(Object{"method": method, "params": params})
}

// Send sends a request, and returns its id.
func (c *Client) Send(method string, params any) int {
	c.lastID++
	c.send(Object{"id": c.lastID, "method": method, "params": params})
	return c.lastID
}

// Response waits for the response with that id, which is nil for null.
func (c *Client) Response(id any) Message {
	c.tb.Helper()
	wanted, _ := json.Marshal(id)
	return c.Await("the response "+string(wanted), func(m Message) bool { return m.Method == "" && bytes.Equal(m.ID, wanted) })
}

// Try sends a request and returns its response.
func (c *Client) Try(method string, params any) Message {
	c.tb.Helper()
	return c.Response(c.Send(method, params))
}

// Call sends a request that must succeed, and decodes its result.
func Call[R any](c interface{ client() *Client }, method string, params any) R {
	tb := c.client().tb
	tb.Helper()
	response := c.client().Try(method, params)
	if response.Error != nil {
		tb.Fatalf("%s %v: %+v", method, params, *response.Error)
	}
	return Decode[R](tb, response.Result)
}

func (c *Client) client() *Client { return c }

// Decode decodes JSON that must be valid.
func Decode[T any](tb testing.TB, data []byte) (value T) {
	tb.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		tb.Fatalf("%v in %s", err, data)
	}
	return value
}

// Await waits for the first message that matches, and takes it out of the inbox.
func (c *Client) Await(what string, matches func(Message) bool) Message {
	c.tb.Helper()
	deadline := time.After(timeout)
	for seen := 0; ; {
		c.mu.Lock()
		unseen, arrived := slices.Clone(c.inbox[seen:]), c.arrived
		c.mu.Unlock()
		if i := slices.IndexFunc(unseen, matches); i >= 0 {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.inbox = slices.Delete(c.inbox, seen+i, seen+i+1)
			return unseen[i]
		}
		seen += len(unseen)
		select {
		case <-arrived:
		case <-c.ended:
			select {
			case <-arrived:
			default:
				c.tb.Fatalf("the server ended before %s came; the log:\n%s", what, c.Log())
			}
		case <-deadline:
			c.tb.Fatalf("%s never came; the log:\n%s", what, c.Log())
		}
	}
}

// Next waits for a notification or request with that method.
func (c *Client) Next(method string) Message {
	c.tb.Helper()
	return c.Await(method, func(m Message) bool { return m.Method == method })
}

// Take returns the messages with that method that have come so far.
func (c *Client) Take(method string) (taken []Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.inbox = slices.DeleteFunc(c.inbox, func(m Message) bool {
		if m.Method == method {
			taken = append(taken, m)
		}
		return m.Method == method
	})
	return taken
}

// ExitStatus waits for a server that Connect started to end.
func (c *Client) ExitStatus() int {
	c.tb.Helper()
	select {
	case status := <-c.exited:
		return status
	case <-time.After(timeout):
		c.tb.Fatal("the server did not exit")
		return 0
	}
}
