package lsp_test

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

// startCapped runs the real command with at most 1 GB of memory, and opens the file of small.
func startCapped(tb testing.TB) (*lsptest.Editor, *exec.Cmd) {
	server := exec.Command("sh", "-c", `ulimit -d 1000000 && exec "$0"`, binary(tb))
	e := launch(tb, server).Initialize(lsptest.Folder(tb, small)).Open("a.pl")
	e.Published("a.pl")
	return e, server
}

// sendPadded sends a message with filling in place of its "…".
func sendPadded(e *lsptest.Editor, mebibytes int, message string) {
	start, end, _ := strings.Cut(message, "…")
	header := fmt.Sprintf("Content-Length: %d\r\n\r\n", len(start)+mebibytes<<20+len(end))
	filling := slices.Repeat([]string{strings.Repeat("x", 1<<20)}, mebibytes)
	e.Client.Write(slices.Concat([]string{header + start}, filling, []string{end})...)
}

func onlyMessage(tb testing.TB, e *lsptest.Editor, name string) string {
	found := e.Published(name).Diagnostics
	if len(found) != 1 {
		tb.Fatalf("the diagnostics of %s: %+v", name, found)
	}
	return found[0].Code + ": " + found[0].Message
}

func openPadded(tb testing.TB, e *lsptest.Editor, mebibytes int, limit string) {
	sendPadded(e, mebibytes, `{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","version":0,"text":"…"}}}`)
	contains(tb, onlyMessage(tb, e, "untitled:1"), "file-refused", "limit", limit)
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
	"GigabyteBuffer": func(tb testing.TB, e *lsptest.Editor) { openPadded(tb, e, 1024, "limit of 128 MiB") },
	"LargestMessage": func(tb testing.TB, e *lsptest.Editor) { openPadded(tb, e, 127, "64") },
	"OversizedRequest": func(tb testing.TB, e *lsptest.Editor) {
		sendPadded(e, 200, `{"jsonrpc":"2.0","id":"early","method":"workspace/symbol","params":{"query":"…"}}`)
		fails(tb, e.Response("early"), invalidRequest, "limit of 128 MiB")
		sendPadded(e, 200, `{"jsonrpc":"2.0","method":"workspace/symbol","params":{"query":"…"},"id":"late"}`)
		fails(tb, e.Response("late"), invalidRequest, "limit of 128 MiB")
	},
	"OversizedBuffer": func(tb testing.TB, e *lsptest.Editor) {
		e.OpenText("untitled:1", "")
		e.Change("untitled:1", "")
		e.Published("untitled:1")
		sendPadded(e, 200, `{"params":{"contentChanges":[{"text":"…"}],"textDocument":{"version":2,"uri":"untitled:1"}},"method":"textDocument/didChange","jsonrpc":"2.0"}`)
		contains(tb, onlyMessage(tb, e, "untitled:1"), "file-refused", "limit of 128 MiB")
		e.Change("untitled:1", "small.", object{"text": "small."})
		equal(tb, e.Codes("untitled:1")+outline(e, "untitled:1"), "small/0")
	},
}

func TestPastALimit(t *testing.T) {
	for name, provoke := range refusals {
		t.Run(name, func(t *testing.T) {
			e, _ := startCapped(t)
			provoke(t, e)
			stillAnswers(t, e)
		})
	}
}

// BenchmarkRefusal gives the time from the start of a server to its refusal, and its peak memory on Linux.
func BenchmarkRefusal(b *testing.B) {
	binary(b)
	for name, provoke := range refusals {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e, server := startCapped(b)
				provoke(b, e)
				status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
				must(b, err)
				_, peak, _ := strings.Cut(string(status), "VmHWM:")
				var kilobytes float64
				_, err = fmt.Sscan(peak, &kilobytes)
				must(b, err)
				b.ReportMetric(kilobytes/1000, "peak-MB")
				e.Client.HangUp()
				server.Wait()
				b.ReportMetric(milliseconds(server.ProcessState.UserTime()+server.ProcessState.SystemTime()), "cpu-ms")
			}
		})
	}
}

func TestLargeFilesAreOrdinary(t *testing.T) {
	e, _ := startCapped(t)
	var long strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&long, "p%d([], []).\np%[1]d([X|Xs], [f(X)|Ys]) :-\n    p%d(Xs, Ys).\n\n\n", i, i+1)
	}
	e.OpenText("long.pl", long.String()+"p10000(X, X).\n")
	equal(t, e.Codes("long.pl"), "")
	equal(t, definition(e, "long.pl", "p10000(Xs"), "long.pl:50001:p10000")
	e.OpenText("list.pl", "list(["+strings.Repeat("1,", 1_000_000)+"X], X).\n")
	equal(t, e.Codes("list.pl"), "")
	equal(t, len(lsptest.Call[locations](e, "textDocument/references", e.At("list.pl", "X", withDeclarations))), 2)
	ranges, _ := tokenRanges(lsptest.Call[struct{ Data []int }](e, "textDocument/semanticTokens/full", e.In("list.pl")).Data)
	equal(t, e.Cut("list.pl", ranges[len(ranges)-1]), "X")
}
