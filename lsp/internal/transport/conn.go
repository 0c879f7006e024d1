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
	stream  *stream
	log     *log.Logger
	replies sync.WaitGroup
}

// NewConn returns a connection that reads nothing until Start.
func NewConn(in io.Reader, out io.Writer, log *log.Logger) *Conn {
	c := &Conn{stream: &stream{in: bufio.NewReaderSize(in, 64<<10), out: out}, log: log}
	c.stream.ended = c.Drain
	c.Conn = jsonrpc2.NewConn(c.stream, jsonrpc2.WithCodec(codec{}))
	return c
}

// Start hands each message to handler until the input ends.
func (c *Conn) Start(ctx context.Context, handler Handler) {
	c.stream.oversized = handler.Oversized
	cancellable := protocol.CancelHandler(func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		if !request.IsCall() {
			return nil, handler.Notification(request.Method(), request.Params())
		}
		reply, err := handler.Request(request.Method(), request.Params())
		if err != nil {
			return nil, err
		}
		jsonrpc2.Async(ctx)
		result, err := reply(ctx)
		if ctx.Err() != nil {
			return nil, protocol.ErrRequestCancelled
		}
		return result, err
	})
	c.Go(ctx, func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		if request.IsCall() {
			// The library ends a request's context once its reply is written.
			written := ctx.Done()
			c.replies.Go(func() { <-written })
		}
		return c.guard(ctx, request, cancellable)
	})
}

// guard keeps a panic, or a notification's error, from the library, which would close the connection.
func (c *Conn) guard(ctx context.Context, request *jsonrpc2.Request, handle jsonrpc2.Handler) (result any, err error) {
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
	return handle(ctx, request)
}

// Drain gives the requests already read a moment to be answered. Only a Handler's method may call it.
func (c *Conn) Drain() {
	const patience = 2 * time.Second
	answered := make(chan struct{})
	go func() {
		c.replies.Wait()
		close(answered)
	}()
	select {
	case <-answered:
	case <-time.After(patience):
	}
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
