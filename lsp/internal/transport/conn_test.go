package transport_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"prolog-shlsp/lsp/internal/transport"
)

// faulty panics wherever the method says.
type faulty struct{}

func (faulty) Oversized(transport.Oversized)     {}
func (faulty) Notification(string, []byte) error { panic("in a notification") }

func (faulty) Request(method string, _ []byte) (transport.Reply, error) {
	if method == "early" {
		panic("in a request")
	}
	return func(context.Context) (any, error) {
		if method == "late" {
			panic("in a reply")
		}
		return "well", nil
	}, nil
}

func TestAPanicCostsOneMessage(t *testing.T) {
	var in, out, logged bytes.Buffer
	for _, members := range []string{`"method":"note"`, `"id":1,"method":"early"`, `"id":2,"method":"late"`, `"id":3,"method":"sound"`} {
		body := `{"jsonrpc":"2.0",` + members + `}`
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	conn := transport.NewConn(&in, &out, log.New(&logged, "", 0))
	conn.Start(t.Context(), faulty{})
	<-conn.Done()
	for _, want := range []string{`"id":1,"error":{"code":-32603`, `"id":2,"error":{"code":-32603`, `"id":3,"result":"well"`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %s in\n%s", want, &out)
		}
	}
	if got := strings.Count(logged.String(), "internal error in"); got != 3 {
		t.Errorf("%d panics were logged:\n%s", got, &logged)
	}
}
