// Package transport carries JSON-RPC messages, so that no message and no handler can end the connection.
// Messages are taken up strictly in order; only the slow part of a request runs beside later messages.
package transport

import (
	"bufio"
	"context"
	"errors"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Handler is a server. Its methods run one at a time, in the order of the messages, and must not wait
// for the client. The method and the parameters are theirs to keep.
type Handler interface {
	Request(method string, params []byte) (Reply, error)
	Notification(method string, params []byte) error
	Oversized(Oversized)
}

// Reply computes the answer to a request, while later messages are handled.
type Reply func(context.Context) (any, error)

// Conn is a connection to one client.
type Conn struct {
	jsonrpc2.Conn
	stream *stream
	log    *log.Logger
	// running holds the context.CancelFunc of each request that is being answered, by its ID.
	running sync.Map
	// written has a channel for each recent request, which is closed once its reply is written.
	written []<-chan struct{}
}

// NewConn returns a connection that reads nothing until Start.
func NewConn(in io.Reader, out io.Writer, log *log.Logger) *Conn {
	c := &Conn{stream: &stream{in: bufio.NewReaderSize(in, 64<<10), out: out}, log: log}
	c.stream.ended = c.Drain
	c.Conn = jsonrpc2.NewConn(c.stream, jsonrpc2.WithCodec(codec{}))
	return c
}

// Start hands each message to handler until the input ends. A Reply's context ends with lifetime.
func (c *Conn) Start(lifetime context.Context, handler Handler) {
	c.stream.oversized = handler.Oversized
	// The library reuses a message's context for a later message, so nothing may be derived from it. That
	// rules out its CancelHandler, which would crash the process after a request that fails at once.
	c.Go(lifetime, func(borrowed context.Context, request *jsonrpc2.Request) (any, error) {
		return c.guard(request, func() (any, error) {
			switch {
			case request.IsCall():
				return c.answer(lifetime, borrowed, request, handler)
			case request.Method() == protocol.MethodCancelRequest:
				return nil, c.cancel(request.Params())
			}
			return nil, handler.Notification(request.Method(), request.Params())
		})
	})
}

func (c *Conn) answer(lifetime, borrowed context.Context, request *jsonrpc2.Request, handler Handler) (any, error) {
	for len(c.written) > 0 && isClosed(c.written[0]) {
		c.written = c.written[1:]
	}
	c.written = append(c.written, borrowed.Done())
	reply, err := handler.Request(request.Method(), request.Params())
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(lifetime)
	defer cancel()
	c.running.Store(request.ID(), cancel)
	defer c.running.Delete(request.ID())
	jsonrpc2.Async(borrowed)
	result, err := reply(ctx)
	if ctx.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	return result, err
}

func isClosed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}

func (c *Conn) cancel(raw []byte) error {
	var params protocol.CancelParams
	if err := protocol.Unmarshal(raw, &params); err != nil {
		return err
	}
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(given))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(given))
	}
	if cancel, running := c.running.Load(id); running {
		cancel.(context.CancelFunc)()
	}
	return nil
}

// guard keeps a panic, or a notification's error, from the library, which would close the connection.
func (c *Conn) guard(request *jsonrpc2.Request, handle func() (any, error)) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			c.log.Printf("internal error in %s: %v\n%s", request.Method(), cause, debug.Stack())
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
		}
		var coded *jsonrpc2.Error
		switch {
		case err == nil:
		case !request.IsCall():
			c.log.Printf("%s: %v", request.Method(), err)
			err = nil
		case !errors.As(err, &coded):
			err = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
		}
	}()
	return handle()
}

// Drain gives the requests already read a moment to be answered. Only a Handler's method may call it.
func (c *Conn) Drain() {
	patience := time.After(2 * time.Second)
	for _, written := range c.written {
		select {
		case <-written:
		case <-patience:
			return
		}
	}
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
