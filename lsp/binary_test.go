package lsp_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

// built is the path of the real command, once a test has asked for it.
var built string

var build = sync.OnceValue(func() error {
	folder, err := os.MkdirTemp("", "prolog-shlsp")
	if err != nil {
		return err
	}
	built = filepath.Join(folder, "prolog-shlsp")
	if output, err := exec.Command("go", "build", "-o", built, "prolog-shlsp/cmd/prolog-shlsp").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
})

func TestMain(m *testing.M) {
	m.Run()
	if built != "" {
		os.RemoveAll(filepath.Dir(built))
	}
}

func binary(tb testing.TB) string {
	must(tb, build())
	return built
}

// launch starts a server as a process of its own, which ends with the test.
func launch(tb testing.TB, server *exec.Cmd) *lsptest.Client {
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
	return lsptest.Attach(tb, in, out)
}

func TestTheCommandServes(t *testing.T) {
	for _, arguments := range [][]string{{}, {"serve"}, {"--stdio"}, {"serve", "--stdio"}} {
		server := exec.Command(binary(t), arguments...)
		e := launch(t, server).Initialize(lsptest.Folder(t, small)).Open("a.pl")
		stillAnswers(t, e)
		e.Try("shutdown", nil)
		e.Notify("exit", nil)
		must(t, server.Wait())
	}
}
