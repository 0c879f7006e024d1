package transport

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
)

// MaxMessage is the size in bytes of the largest message that is read.
const MaxMessage = 128 << 20

// stream frames messages as LSP does. Unlike the library's, it answers a broken message and reads on.
type stream struct {
	in *bufio.Reader
	// oversized hears of each notification that is too large to read.
	oversized func(Oversized)
	// ended runs when the input ends, while replies can still be written.
	ended func()

	writing sync.Mutex
	out     io.Writer
}

func (s *stream) Read(context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, err := s.readMessage()
		if err != nil {
			s.ended()
			return nil, 0, err
		}
		if message != nil {
			return message, 0, nil
		}
	}
}

// readMessage returns nil for a message that it has refused.
func (s *stream) readMessage() (jsonrpc2.Message, error) {
	length, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	if length > MaxMessage {
		return nil, s.skipOversized(length)
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, err
	}
	// The library checks only the envelope, and would take broken JSON inside it for bad parameters.
	if !jsontext.Value(body).IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)) {
		return nil, s.refuse(jsonrpc2.ID{}, jsonrpc2.ParseError, "the message is not valid JSON")
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, s.refuse(glimpse(body).id, jsonrpc2.InvalidRequest,
			"the message is not a JSON-RPC 2.0 request, notification or response")
	}
	return message, nil
}

// readHeader reads to the end of the next header that has a length. The body of a message with a bad
// header runs into the next header, so the length is looked for anywhere in a line.
func (s *stream) readHeader() (int64, error) {
	const field = "content-length:"
	length, started := int64(-1), false
	for {
		line, err := s.readLineEnd()
		if err != nil {
			return 0, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		switch at := bytes.LastIndex(line, []byte(field)); {
		case at >= 0:
			started = true
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(field):])), 10, 64); err != nil {
				length = -1
			}
		case len(line) > 0:
			started = true
		case length >= 0:
			return length, nil
		case started:
			started = false
			if err := s.refuse(jsonrpc2.ID{}, jsonrpc2.ParseError, "the header has no valid Content-Length"); err != nil {
				return 0, err
			}
		}
	}
}

// readLineEnd reads a line of any length, and keeps only its end.
func (s *stream) readLineEnd() ([]byte, error) {
	const overlap = 64
	var line []byte
	for {
		part, err := s.in.ReadSlice('\n')
		line = append(line[max(0, len(line)-overlap):], part...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err
		}
	}
}

func (s *stream) refuse(id jsonrpc2.ID, code jsonrpc2.Code, reason string) error {
	return s.writeFrame(jsonrpc2.AppendResponse(nil, id, nil, jsonrpc2.NewError(code, reason)))
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body := jsonrpc2.AppendMessage(nil, message)
	return int64(len(body)), s.writeFrame(body)
}

func (s *stream) writeFrame(body []byte) error {
	frame := append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...)
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err := s.out.Write(frame)
	return err
}

// Close does nothing: the reader and the writer belong to the caller.
func (s *stream) Close() error { return nil }
