//go:build linux

package speed

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// generator makes the files of a program of some size.
type generator func(size int) map[string]string

// repeated joins the texts that format makes of each number below count and of its successor.
func repeated(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i, i+1)
	}
	return strings.Join(parts, separator)
}

func oneFile(parts ...string) map[string]string {
	return map[string]string{"p.pl": strings.Join(parts, "")}
}

// modules makes a chain of modules, each of which calls the next.
func modules(size int) map[string]string {
	files := map[string]string{fmt.Sprintf("m%d.pl", size): fmt.Sprintf(":- module(m%d, [p%[1]d/2]).\np%[1]d(X, X).\n", size)}
	for i := range size {
		files[fmt.Sprintf("m%d.pl", i)] = fmt.Sprintf(`:- module(m%d, [p%[1]d/2]).
:- use_module(m%d).
p%[1]d(Xs, Ys) :- flip(Xs, [], Zs), p%[2]d(Zs, Ys).
flip([], Ys, Ys).
flip([X|Xs], Seen, Ys) :- flip(Xs, [X|Seen], Ys).
`, i, i+1)
	}
	return files
}

func scripts(size int) map[string]string {
	files := map[string]string{}
	for i := range size {
		files[fmt.Sprintf("s%d.pl", i)] = "main :- flip([a,_], [], Ys), print(Ys).\nflip([], Ys, Ys).\nflip([X|Xs], Seen, Ys) :- flip(Xs, [X|Seen], Ys).\n"
	}
	return files
}

func table(size int) map[string]string {
	return oneFile("main(X, Y) :- edge(X, Y, _).\n", repeated(size, "edge(n%d, n%d, w(1)).\n", ""))
}

func list(size int) map[string]string {
	return oneFile("main(N, X) :- data(L), length([X|L], N).\ndata([", repeated(size, "%d-%d", ","), "]).\n")
}

func chain(size int) map[string]string {
	return oneFile(repeated(size, "p%d(X, Y) :- p%d(f(X), Y).\n", ""), fmt.Sprintf("p%d(X, X).\n", size))
}

func wideClause(size int) map[string]string {
	return oneFile("main(T) :- T = t(", repeated(size, "V%[1]d", ","), "), ", repeated(size-1, "link(V%d, V%d)", ", "),
		".\nlink(X, X).\nlink(f(X, _), X).\nlink(_, _).\n")
}

func component(size int) map[string]string {
	return oneFile(
		repeated(size, "p%[1]d([], Y, Y).\np%[1]d([X|Xs], Y, Z) :- p%[2]d(Xs, [X|Y], Z).\n", ""),
		fmt.Sprintf("p%d(X, Y, Z) :- p0(Y, X, Z).\n", size))
}

func (g generator) cost(b *testing.B, command product, size int) cost {
	const runs = 3
	folder := b.TempDir()
	for name, text := range g(size) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return command.cost(b, runs, "check", folder)
}

// BenchmarkScaling reports the cost of an input as a ratio to that of a tenth of it.
func BenchmarkScaling(b *testing.B) {
	command := build(b)
	for _, c := range []struct {
		name string
		generator
		size int
	}{
		{"modules", modules, 2000}, {"scripts", scripts, 10_000}, {"facts", table, 500_000},
		{"list", list, 1_000_000}, {"chain", chain, 100_000},
		{"variables", wideClause, 1000}, {"component", component, 2000},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				small, large := c.cost(b, command, c.size/10), c.cost(b, command, c.size)
				b.ReportMetric(ratio(large.wall, small.wall), "time/tenth")
				b.ReportMetric(large.megabytes/small.megabytes, "memory/tenth")
				b.ReportMetric(large.wall.Seconds(), "s")
				b.ReportMetric(large.megabytes, "MB")
			}
		})
	}
}
