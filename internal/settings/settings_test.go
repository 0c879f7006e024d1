package settings_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
)

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), settings.FileName)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAStoredFileWithEveryKeyStillOpens(t *testing.T) {
	data, err := os.ReadFile("testdata/every-key.toml")
	if err != nil {
		t.Fatal(err)
	}
	want := settings.Settings{
		Domain: "shlin-omega", Backward: "mgu", Trees: "rational", Dialect: "sicstus", DialectChosen: true, OmegaBound: 5, Trigger: "save", Shapes: "on",
		Hover:   "brief",
		Entries: []string{"main", "append(A,B,C) with [[C]]"}, Exclude: []string{"build", "test/**/*.pl"},
		Library: settings.NoLibrary, Paths: map[string][]string{"library": {"lib", "vendor/prolog"}, "app": {"src"}},
		Severity: map[string]string{
			"syntax-error": "error", "aliased-arguments": "warning", "cyclic-term": "information", "repeated-variable": "hint",
			"dependent-goals": "off", "unbound-argument": "error", "nonground-negation": "warning", "lambda-variable": "information",
			"free-variable": "hint", "mode-mismatch": "off", "unknown-predicate": "error", "file-refused": "warning",
			"singleton-variable": "off",
		},
	}
	windows := strings.ReplaceAll(string(data), "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	for _, text := range []string{string(data), "\uFEFF" + windows, utf16} {
		path := save(t, text)
		layer, err := settings.FromFile(path)
		if want.Root = filepath.Dir(path); err != nil || !reflect.DeepEqual(settings.Combine(layer), want) {
			t.Errorf("got %+v, %v", settings.Combine(layer), err)
		}
	}
}

func TestAWrongSettingIsNamedWithTheValidOnes(t *testing.T) {
	for text, want := range map[string]string{
		`domian = "shlin"`:              `: unknown setting "domian"; the settings are domain, backward, trees, dialect,`,
		`dialect = "yap"`:               `: dialect cannot be "yap"; the valid values are swi, iso, gnu, sicstus, scryer, ciao`,
		`trees = true`:                  `: trees cannot be true; the valid values are finite, rational`,
		`domain = "pos"`:                `: domain cannot be "pos"; the valid values are shlin2, `,
		`omega-bound = 2.5`:             `: omega-bound cannot be 2.5; give a whole number from 1 to 15`,
		`indent-width = 0`:              `: indent-width cannot be 0; give a whole number from 1 to 16`,
		`shapes = true`:                 `: shapes cannot be true; the valid values are on, off`,
		`omega-bound = nan`:             `: omega-bound cannot be NaN;`,
		`entries = ["main", 1]`:         `: entries cannot be ["main",1]; give a list of strings`,
		`exclude = ["[a"]`:              `: exclude has the malformed pattern "[a"`,
		`library = 1`:                   `: library cannot be 1; give a folder, or "none"`,
		`paths = ["lib"]`:               `: paths cannot be ["lib"]; give a table`,
		`cyclic-term = "loud"`:          `: the severity of cyclic-term cannot be "loud"; the valid values are error, warning, information, hint, off`,
		`severity = {cyclic = "off"}`:   `: unknown diagnostic code "cyclic" in severity; the codes are syntax-error, `,
		"trees = \"finite\"\ndomain = ": `:2:`,
	} {
		path := save(t, text)
		if _, err := settings.FromFile(path); err == nil || !strings.HasPrefix(err.Error(), path+want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s gives %v, want %s…", text, err, want)
		}
	}
}

func TestDefaultsAreTheFirstChoices(t *testing.T) {
	d := settings.Default()
	for key, value := range map[string]string{"domain": d.Domain, "backward": d.Backward, "trees": d.Trees, "shapes": d.Shapes, "dialect": d.Dialect, "trigger": d.Trigger} {
		if first := settings.Choices(key)[0]; first != value {
			t.Errorf("the default %s is %s, but %s comes first", key, value, first)
		}
	}
	for _, name := range settings.Choices("dialect") {
		if _, ok := syntax.DialectNamed(name); !ok {
			t.Errorf("the reader has no dialect %s", name)
		}
	}
}

func TestTheEditorLiesOverTheFileAndAnErrorKeepsTheLastGoodChoices(t *testing.T) {
	var sources settings.Sources
	path := save(t, "domain = 'shlin'\ntrees = 'rational'\nentries = ['a']\nexclude = ['x']\ncyclic-term = 'off'\nfree-variable = 'off'")
	editor := `{"prolog-shlsp": {"domain": "sharing", "trees": "", "dialect": null, "entries": ["b"], "exclude": {}, "paths": [],
		"severity": {"cyclic-term": "hint"}}}`
	if sources.ReadFile(path) != nil || sources.ReadEditor([]byte(editor)) != nil {
		t.Fatal("good settings were refused")
	}
	if sources.ReadFile(save(t, "domain = 1")) == nil || sources.ReadFile(t.TempDir()) == nil ||
		sources.ReadEditor([]byte("{")) == nil || sources.ReadEditor([]byte("7")) == nil {
		t.Error("wrong settings were taken")
	}
	want := settings.Default()
	want.Domain, want.Trees, want.Entries, want.Exclude, want.Root = "sharing", "rational", []string{"b"}, []string{"x"}, filepath.Dir(path)
	want.Severity = map[string]string{"cyclic-term": "hint", "free-variable": "off"}
	if got := sources.Current(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if sources.ReadFile(path+".gone") != nil || sources.ReadEditor([]byte("null")) != nil || !reflect.DeepEqual(sources.Current(), settings.Default()) {
		t.Errorf("with no settings left, got %+v", sources.Current())
	}
}

func TestTheFileDecidesTheIndentAndTheEditorWhereItIsSilent(t *testing.T) {
	var sources settings.Sources
	if got := sources.Current(); got.IndentWidth != 0 || got.IndentStyle != "" {
		t.Errorf("nobody chose an indent, but got %+v", got)
	}
	if sources.ReadFile(save(t, "indent-width = 2\nshapes = 'off'")) != nil ||
		sources.ReadEditor([]byte(`{"indent-width": 8, "indent-style": "tabs"}`)) != nil {
		t.Fatal("good settings were refused")
	}
	if got := sources.Current(); got.IndentWidth != 2 || got.IndentStyle != "tabs" || got.Shapes != "off" {
		t.Errorf("got %+v", got)
	}
}

func TestFindLooksUpwards(t *testing.T) {
	path := save(t, "")
	if got := settings.Find(filepath.Join(filepath.Dir(path), "src", "main.pl")); got != path {
		t.Errorf("found %q, want %q", got, path)
	}
}

func TestEachFolderGoesWithTheNearestFile(t *testing.T) {
	root := filepath.Dir(save(t, "exclude = ['vendor']"))
	in := func(name string) string { return filepath.Join(root, name) }
	for _, folder := range []string{"a", "a/deep/b", "vendor/c", ".hidden"} {
		if os.MkdirAll(in(folder), 0o700) != nil || os.WriteFile(in(folder+"/"+settings.FileName), nil, 0o600) != nil {
			t.Fatal("cannot make", folder)
		}
	}
	bare, other := t.TempDir(), t.TempDir()
	want := []settings.Project{
		{File: in(settings.FileName), Roots: []string{root}, Nested: []string{in("a"), in("a/deep/b")}},
		{Roots: []string{bare, other}},
		{File: in("a/" + settings.FileName), Roots: []string{in("a")}, Nested: []string{in("a/deep/b")}},
		{File: in("a/deep/b/" + settings.FileName), Roots: []string{in("a/deep/b")}},
	}
	if got := settings.Projects([]string{root, bare, other}, settings.Layer{}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := settings.Group([]string{bare, other}, true); len(got) != 2 {
		t.Errorf("folders that are apart gave %+v", got)
	}
}
