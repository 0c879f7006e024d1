package library

import (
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
)

// rows holds each library's line, which is only taken apart when it is needed.
type rows struct {
	byName, byModule map[string]string
	ofSWI            map[string]bool
}

var table = sync.OnceValue(func() rows {
	r := rows{map[string]string{}, map[string]string{}, map[string]bool{}}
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
	return r
})

func (r rows) header(name string) *Header {
	line, ok := r.byName[name]
	if !ok {
		return nil
	}
	fields := strings.Split(line, "\t")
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

func (r rows) autoload() map[program.Key]string {
	index := map[program.Key]string{}
	for name, line := range r.byName {
		if !strings.Contains(line, "\tautoload\t") {
			continue
		}
		for key, origin := range r.header(name).Exports {
			if old := index[key]; origin == name && (old == "" || name < old) {
				index[key] = name
			}
		}
	}
	return index
}
