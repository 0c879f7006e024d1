package transport

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"go.lsp.dev/jsonrpc2"
)

// Oversized is what could be told about a notification that was too large to read.
type Oversized struct {
	Method, URI string
	Version     int32
	Reason      string
}

// edge is how much is kept from each end of an oversized message. Its bulk is one string, so its id,
// method and document stand before or after that.
const edge = 4096

func (s *stream) skipOversized(length int64) error {
	reason := fmt.Sprintf("a message of %d bytes is over the limit of %d MiB", length, MaxMessage>>20)
	if _, err := s.in.Peek(1); err != nil {
		return s.refuseCutShort(reason, err)
	}
	start, _ := s.in.Peek(min(edge, s.in.Buffered()))
	if id := glimpse(start).id; id != (jsonrpc2.ID{}) {
		if err := s.refuse(id, jsonrpc2.InvalidRequest, reason); err != nil {
			return err
		}
		_, err := io.CopyN(io.Discard, s.in, length)
		return err
	}
	ends, err := s.readEnds(length)
	if err != nil {
		return s.refuseCutShort(reason, err)
	}
	seen := glimpse(ends)
	if seen.id != (jsonrpc2.ID{}) || seen.Method == "" {
		return s.refuse(seen.id, jsonrpc2.InvalidRequest, reason)
	}
	seen.Reason = reason
	s.oversized(seen.Oversized)
	return nil
}

// refuseCutShort names the limit to a peer that stopped before the end of an oversized message.
func (s *stream) refuseCutShort(reason string, cause error) error {
	if err := s.refuse(jsonrpc2.ID{}, jsonrpc2.InvalidRequest, reason); err != nil {
		return err
	}
	return cause
}

func (s *stream) readEnds(length int64) ([]byte, error) {
	ends := make([]byte, 2*edge)
	if _, err := io.ReadFull(s.in, ends[:edge]); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, s.in, length-2*edge); err != nil {
		return nil, err
	}
	_, err := io.ReadFull(s.in, ends[edge:])
	return ends, err
}

type envelope struct {
	id jsonrpc2.ID
	Oversized
}

// A quote inside a JSON string has a backslash before it, so this matches only real members.
var member = regexp.MustCompile(`[{,]\s*"(id|method|uri|version)"\s*:\s*(-?\d+|"(?:[^"\\]|\\.)*")`)

// glimpse picks what it can from a message that cannot be decoded.
func glimpse(text []byte) (seen envelope) {
	matches := member.FindAllSubmatch(text[:min(len(text), 2*edge)], -1)
	// Backwards, so that the first of two equal keys wins.
	for i := len(matches) - 1; i >= 0; i-- {
		var word string
		isString := json.Unmarshal(matches[i][2], &word) == nil
		number, _ := strconv.ParseInt(string(matches[i][2]), 10, 64)
		switch key := string(matches[i][1]); {
		case key == "id" && isString:
			seen.id = jsonrpc2.NewStringID(word)
		case key == "id":
			seen.id = jsonrpc2.NewNumberID(number)
		case key == "method":
			seen.Method = word
		case key == "uri":
			seen.URI = word
		default:
			seen.Version = int32(number)
		}
	}
	return seen
}
