package lsptest

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestAnAnswerNeverSplitsAMessage(t *testing.T) {
	fromClient, clientOut := io.Pipe()
	clientIn, toClient := io.Pipe()
	defer toClient.Close()
	c := Attach(t, clientOut, clientIn)
	parts := slices.Repeat([]string{"x"}, 100_000)
	go c.Write(parts...)

	server := bufio.NewReader(fromClient)
	server.Peek(1)
	const request = `{"jsonrpc":"2.0","id":1,"method":"workspace/codeLens/refresh"}`
	fmt.Fprintf(toClient, "Content-Length: %d\r\n\r\n%s", len(request), request)
	c.Next("workspace/codeLens/refresh")

	const header = "Content-Length:"
	got := make([]byte, len(parts)+len(header))
	io.ReadFull(server, got)
	if at := strings.Index(string(got), header); at != len(parts) {
		t.Errorf("the answer starts at byte %d of a message of %d bytes", at, len(parts))
	}
}
