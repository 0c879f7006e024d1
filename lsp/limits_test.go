package lsp_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"prolog-shlsp/lsp/internal/lsptest"
)

// startCapped runs the real command with at most 1 GB of memory, and opens the file of small.
func startCapped(tb testing.TB, binary string) *lsptest.Editor {
	server := exec.Command("sh", "-c", `ulimit -d 1000000 && exec "$0"`, binary)
	server.Stderr = os.Stderr
	in, err := server.StdinPipe()
	must(tb, err)
	out, err := server.StdoutPipe()
	must(tb, err)
	must(tb, server.Start())
	tb.Cleanup(func() {
		in.Close()
		server.Wait()
	})
	e := lsptest.Attach(tb, in, out).Initialize(lsptest.Folder(tb, small)).Open("a.pl")
	e.Published("a.pl")
	return e
}

// sendPadded sends a message with 200 MiB of filling in place of its "…".
func sendPadded(e *lsptest.Editor, message string) {
	const mebibytes = 200
	start, end, _ := strings.Cut(message, "…")
	fmt.Fprintf(e.Client.In, "Content-Length: %d\r\n\r\n%s", len(start)+mebibytes<<20+len(end), start)
	filling := strings.Repeat("x", 1<<20)
	for range mebibytes {
		io.WriteString(e.Client.In, filling)
	}
	io.WriteString(e.Client.In, end)
}

func onlyMessage(tb testing.TB, e *lsptest.Editor, name string) string {
	found := e.Published(name).Diagnostics
	if len(found) != 1 {
		tb.Fatalf("the diagnostics of %s: %+v", name, found)
	}
	return found[0].Code + ": " + found[0].Message
}

var refusals = map[string]func(testing.TB, *lsptest.Editor){
	"DeepTerm": func(tb testing.TB, e *lsptest.Editor) {
		const depth = 2_000_000
		e.OpenText("deep.pl", "p("+strings.Repeat("f(", depth)+"x"+strings.Repeat(")", depth)+").\nafter.\n")
		contains(tb, onlyMessage(tb, e, "deep.pl"), "limit", "50")
		equal(tb, outline(e, "deep.pl"), "after/0")
	},
	"GigabyteFile": func(tb testing.TB, e *lsptest.Editor) {
		e.Write("huge.pl", "p.\n")
		must(tb, os.Truncate(e.Path("huge.pl"), 1<<30))
		announce(e, "huge.pl")
		contains(tb, onlyMessage(tb, e, "huge.pl"), "file-refused", "limit", "64")
	},
	"OversizedRequest": func(tb testing.TB, e *lsptest.Editor) {
		sendPadded(e, `{"jsonrpc":"2.0","id":"early","method":"workspace/symbol","params":{"query":"…"}}`)
		fails(tb, e.Response("early"), invalidRequest, "limit of 128 MiB")
		sendPadded(e, `{"jsonrpc":"2.0","method":"workspace/symbol","params":{"query":"…"},"id":"late"}`)
		fails(tb, e.Response("late"), invalidRequest, "limit of 128 MiB")
	},
	"OversizedBuffer": func(tb testing.TB, e *lsptest.Editor) {
		e.OpenText("untitled:1", "")
		e.Change("untitled:1", "")
		e.Published("untitled:1")
		sendPadded(e, `{"params":{"contentChanges":[{"text":"…"}],"textDocument":{"version":2,"uri":"untitled:1"}},"method":"textDocument/didChange","jsonrpc":"2.0"}`)
		contains(tb, onlyMessage(tb, e, "untitled:1"), "file-refused", "limit of 128 MiB")
		e.Change("untitled:1", "small.", object{"text": "small."})
		equal(tb, e.Codes("untitled:1")+outline(e, "untitled:1"), "small/0")
	},
}

func TestPastALimit(t *testing.T) {
	binary := build(t)
	for name, provoke := range refusals {
		t.Run(name, func(t *testing.T) {
			e := startCapped(t, binary)
			provoke(t, e)
			stillAnswers(t, e)
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	binary := build(b)
	for name, provoke := range refusals {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				provoke(b, startCapped(b, binary))
			}
		})
	}
}

func TestLargeFilesAreOrdinary(t *testing.T) {
	e := startCapped(t, build(t))
	e.OpenText("long.pl", chain(50_000))
	equal(t, e.Codes("long.pl"), "")
	equal(t, definition(e, "long.pl", "p50000(X, Y)"), "long.pl:50001:p50000")
	e.OpenText("list.pl", "list(["+strings.Repeat("1,", 1_000_000)+"X], X).\n")
	equal(t, e.Codes("list.pl"), "")
	equal(t, len(lsptest.Call[locations](e, "textDocument/references", e.At("list.pl", "X", withDeclarations))), 2)
	ranges, _ := tokenRanges(lsptest.Call[struct{ Data []int }](e, "textDocument/semanticTokens/full", e.In("list.pl")).Data)
	equal(t, e.Cut("list.pl", ranges[len(ranges)-1]), "X")
}
