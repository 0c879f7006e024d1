package library

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/program"
)

var update = flag.Bool("update", false, "write swi.tsv again from the installed SWI-Prolog")

func installed(t *testing.T) *Library {
	t.Helper()
	l := Open(Installed())
	if l.Home == "" {
		t.Fatal("SWI-Prolog's library was not found; install swi-prolog-nox")
	}
	return l
}

func row(header *Header, autoloaded bool) string {
	fields := []string{header.Name, header.Module, "-"}
	if autoloaded {
		fields[2] = "autoload"
	} else if header.Partial {
		fields[2] = "partial"
	}
	for _, operator := range header.Operators {
		fields = append(fields, fmt.Sprintf("op %d %s %s", operator.Priority, operator.Type, operator.Name))
	}
	byOrigin := map[string][]string{}
	for key, origin := range header.Exports {
		byOrigin[origin] = append(byOrigin[origin], key.String())
	}
	fields = append(fields, slices.Sorted(slices.Values(byOrigin[header.Name]))...)
	delete(byOrigin, header.Name)
	for _, origin := range slices.Sorted(maps.Keys(byOrigin)) {
		fields = append(append(fields, "from "+origin), slices.Sorted(slices.Values(byOrigin[origin]))...)
	}
	return strings.Join(fields, "\t") + "\n"
}

func writeTable(t *testing.T, l *Library) {
	autoloaded := slices.Collect(maps.Values(l.autoload()))
	var rows []string
	err := filepath.WalkDir(l.Home, func(path string, _ fs.DirEntry, err error) error {
		if name, _ := l.NameOf(path); filepath.Ext(path) == ".pl" && l.Header(name).Module != "" {
			rows = append(rows, row(l.read(name, map[string]bool{}), slices.Contains(autoloaded, name)))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(rows)
	const heading = "# The names that the libraries of SWI-Prolog (BSD-2-Clause) export. `go test -update` writes this file.\n"
	if err := os.WriteFile("swi.tsv", []byte(heading+strings.Join(rows, "")), 0o644); err != nil {
		t.Fatal(err)
	}
}

// The table need not follow each release, so this holds it to libraries that have long been stable.
func TestTheTableAgreesWithTheInstalledLibrary(t *testing.T) {
	onDisk, inBinary := installed(t), Open("")
	if *update {
		writeTable(t, onDisk)
		return
	}
	for _, name := range []string{"clpfd", "clp/clpb", "chr", "record", "persistency", "yall", "dcg/basics", "pio", "assoc"} {
		if got, want := inBinary.Header(name), onDisk.Header(name); !reflect.DeepEqual(got, want) || len(want.Exports) == 0 {
			t.Errorf("%s: the table has %v, and the disk %v", name, got, want)
		}
	}
}

func TestAutoloading(t *testing.T) {
	for _, l := range []*Library{installed(t), Open("")} {
		for key, want := range map[program.Key]string{
			{Name: "append", Arity: 3}: "lists", {Name: ">>", Arity: 3}: "yall", {Name: "aggregate_all", Arity: 3}: "aggregate",
			{Name: "subseq", Arity: 3}: "lists", {Name: "dde_execute", Arity: 2}: "dde",
			{Name: "#=", Arity: 2}: "", {Name: "append", Arity: 7}: "",
		} {
			if got, _ := l.Autoload(key); got != want {
				t.Errorf("with library %q, %s autoloads from %q, want %q", l.Home, key, got, want)
			}
		}
	}
}

func TestIndexEntries(t *testing.T) {
	for line, want := range map[string]string{
		"index((append), 3, lists, lists).\n":       "append/3 lists",
		"index(('$sig'), 1, m, 'a-b').\r\n":         "$sig/1 a-b",
		"index(append(?, ?, ?), lists, lists).":     "append/3 lists",
		"index(maplist(1,?), apply, apply).":        "maplist/2 apply",
		"index(make, make, make).":                  "make/0 make",
		"index(:(op(700, xfx, #=)), clpfd, clpfd).": "",
		"/*  Creator: make/0":                       "",
	} {
		got := ""
		if key, name, ok := indexEntry(line); ok {
			got = key.String() + " " + name
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

func TestSWIHomeDirComesFirst(t *testing.T) {
	want := filepath.Join(t.TempDir(), "library")
	if err := os.Mkdir(want, 0o755); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"lists.pl", "prolog_xref.pl"} {
		if err := os.WriteFile(filepath.Join(want, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("SWI_HOME_DIR", filepath.Dir(want))
	if got := Installed(); got != want {
		t.Errorf("found %q, want %q", got, want)
	}
}
