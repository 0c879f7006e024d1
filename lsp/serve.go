// Package lsp is the language server.
package lsp

import (
	"context"
	"io"

	"prolog-shlsp/lsp/internal/server"
)

// Serve speaks the Language Server Protocol on in and out until the client sends exit, in ends, the
// client's process ends or ctx is cancelled. It writes nothing but the protocol to out, and its
// own troubles to log. The exit status is 0 if the client asked for a shutdown first, and 1 otherwise.
func Serve(ctx context.Context, in io.Reader, out io.Writer, log io.Writer, version string) int {
	return server.Run(ctx, in, out, log, version)
}
