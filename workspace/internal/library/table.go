package library

import (
	"cmp"
	_ "embed"
	"strconv"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/outline"
)

// A line of these tables has a library's name, its module, "autoload", "partial" or "-", and then what it
// exports, all between tabs. An export is `Name/Arity` or `op Priority Type Name`, and
// `from Library` gives the origin of the predicates after it.
var (
	//go:embed swi.tsv
	swiTable string
	//go:embed others.tsv
	othersTable string
	//go:embed later.tsv
	laterTable string
)

// rows holds each library's line, which is only taken apart when it is needed.
type rows struct {
	byName, byModule map[string]string
	// later has what other versions and builds of SWI-Prolog add, which a program may well be written for.
	later map[string]string
	ofSWI map[string]bool
}

var table = sync.OnceValue(func() rows {
	r := rows{map[string]string{}, map[string]string{}, map[string]string{}, map[string]bool{}}
	for i, text := range []string{swiTable, othersTable} {
		for line := range strings.Lines(text) {
			if fields := strings.SplitN(line, "\t", 3); len(fields) == 3 {
				r.byName[fields[0]], r.ofSWI[fields[0]] = strings.TrimRight(line, "\r\n"), i == 0
				if old := r.byModule[fields[1]]; old == "" || len(fields[0]) < len(old) {
					r.byModule[fields[1]] = fields[0]
				}
			}
		}
	}
	for line := range strings.Lines(laterTable) {
		if name, _, ok := strings.Cut(line, "\t"); ok {
			r.later[name], r.ofSWI[name] = strings.TrimRight(line, "\r\n"), true
		}
	}
	return r
})

func (r rows) header(name string) *Header { return headerIn(r.byName[name]) }

// withLater adds to a header, which may be nil, what other versions export.
func (r rows) withLater(name string, header *Header) *Header {
	later := headerIn(r.later[name])
	switch {
	case later == nil:
	case header == nil:
		later.Partial = true
		return later
	default:
		for key := range later.Exports {
			header.Exports[key] = cmp.Or(header.Exports[key], name)
		}
	}
	return header
}

func headerIn(line string) *Header {
	if line == "" {
		return nil
	}
	fields := strings.Split(line, "\t")
	name := fields[0]
	header := &Header{Name: name, Module: fields[1], Partial: fields[2] == "partial", Exports: map[program.Key]string{}}
	origin := name
	for _, field := range fields[3:] {
		if library, ok := strings.CutPrefix(field, "from "); ok {
			origin = library
		} else if words := strings.SplitN(field, " ", 4); len(words) == 4 && words[0] == "op" {
			priority, _ := strconv.Atoi(words[1])
			header.Operators = append(header.Operators, outline.Operator{Priority: priority, Type: words[2], Name: words[3]})
		} else {
			slash := strings.LastIndexByte(field, '/')
			arity, _ := strconv.Atoi(field[slash+1:])
			header.Exports[program.Key{Name: field[:slash], Arity: arity}] = origin
		}
	}
	return header
}

func autoloadedIn(lines map[string]string) map[program.Key]string {
	index := map[program.Key]string{}
	for name, line := range lines {
		if !strings.Contains(line, "\tautoload\t") {
			continue
		}
		for key, origin := range headerIn(line).Exports {
			if old := index[key]; origin == name && (old == "" || name < old) {
				index[key] = name
			}
		}
	}
	return index
}
