// Package editors_test holds the editors' own lists of settings against the server's.
package editors_test

import (
	"encoding/json"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/settings"
)

type schema struct {
	Default              any
	Enum                 []string
	Maximum              int
	MarkdownDescription  string
	Scope                string
	Properties           map[string]schema
	AdditionalProperties *schema
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func sorted(words []string) []string { return slices.Sorted(slices.Values(words)) }

// serverKeys reads the valid keys from the message that refuses a wrong one.
func serverKeys() []string {
	_, err := settings.FromMap(map[string]any{"no-such-key": true})
	_, list, _ := strings.Cut(err.Error(), "the settings are ")
	return strings.Split(list, ", ")
}

func TestVSCodeDeclaresTheSettingsOfTheServer(t *testing.T) {
	var manifest struct {
		Contributes struct{ Configuration schema }
	}
	if err := json.Unmarshal(read(t, "vscode/package.json"), &manifest); err != nil {
		t.Fatal(err)
	}
	declared, defaults := map[string]schema{}, map[string]any{}
	for name, property := range manifest.Contributes.Configuration.Properties {
		if property.MarkdownDescription == "" {
			t.Errorf("%s has no description", name)
		}
		if key := strings.TrimPrefix(name, settings.Section+"."); !strings.Contains(key, ".") {
			declared[key], defaults[key] = property, property.Default
			same(t, name+"'s scope", property.Scope, "resource")
		}
	}
	same(t, "keys", slices.Sorted(maps.Keys(declared)), sorted(serverKeys()))

	layer, err := settings.FromMap(defaults)
	if err != nil {
		t.Fatal(err)
	}
	want := settings.Default()
	want.DialectChosen = true
	same(t, "defaults", settings.Combine(layer), want)
	same(t, "largest omega-bound", declared["omega-bound"].Maximum, settings.MaxOmegaBound)

	same(t, "largest indent-width", declared["indent-width"].Maximum, settings.MaxIndentWidth)
	same(t, "severities", declared["severity"].AdditionalProperties.Enum, settings.Choices("severity"))
	delete(declared, "severity")
	for key, property := range declared {
		words := slices.DeleteFunc(property.Enum, func(word string) bool { return word == "" })
		same(t, key, sorted(words), sorted(settings.Choices(key)))
	}
}

func TestNeovimOffersTheDomainsOfTheServer(t *testing.T) {
	line := regexp.MustCompile(`local domains = .*`).Find(read(t, "nvim/lua/prolog-shlsp/init.lua"))
	var offered []string
	for _, quoted := range regexp.MustCompile(`"(.*?)"`).FindAllSubmatch(line, -1) {
		offered = append(offered, string(quoted[1]))
	}
	same(t, "domains", sorted(offered), sorted(settings.Choices("domain")))
}
