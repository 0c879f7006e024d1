package checks

import (
	"encoding/json"
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"prolog-shlsp/internal/settings"
)

var update = flag.Bool("update", false, "rewrite the lists of codes from the registry")

func TestExamples(t *testing.T) {
	for _, c := range registry {
		if c == &fileRefused {
			continue // its cause is no text; see TestRefusedFile
		}
		wrong, right := openText(t, c.wrong).check(), openText(t, c.right).check()
		if found := wrong.aboveHints(); len(found) != 1 || found[0].Code != c.code || found[0].Severity != c.severity {
			t.Errorf("the wrong example of %s gives %v", c.code, wrong.all)
		}
		if c.right == "" || right.all != nil {
			t.Errorf("the right example of %s gives %v", c.code, right.all)
		}
	}
}

func TestListsFollowTheRegistry(t *testing.T) {
	for path, rewrite := range map[string]func(string) string{
		"../diagnostic/rules.tsv": rulesTable, "../../editors/vscode/package.json": withSeverities, "../../docs/diagnostics.md": withSections,
	} {
		old := readFile(t, path)
		if now := rewrite(old); *update {
			writeFile(t, path, now)
		} else if now != old {
			t.Errorf("%s differs from the registry; run go test ./internal/checks -run Lists -update", path)
		}
	}
}

func rulesTable(string) (table string) {
	for _, c := range registry {
		table += fmt.Sprintf("%s\t%s\t%s\n", c.code, c.severity, c.explanation)
	}
	return table
}

func withSeverities(manifest string) string {
	const indent = "            "
	var properties []string
	for _, c := range registry {
		var property strings.Builder
		encoder := json.NewEncoder(&property)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent(indent, "  ")
		if err := encoder.Encode(struct {
			Type        string   `json:"type"`
			Enum        []string `json:"enum"`
			Description string   `json:"markdownDescription"`
		}{"string", settings.Choices("severity"), c.explanation}); err != nil {
			panic(err)
		}
		properties = append(properties, fmt.Sprintf("%s%q: %s", indent, c.code, strings.TrimSpace(property.String())))
	}
	at := regexp.MustCompile(`(?s)"prolog-shlsp.severity": .*?"properties": \{\n(.*?)\n {10}\}`).FindStringSubmatchIndex(manifest)
	return manifest[:at[2]] + strings.Join(properties, ",\n") + manifest[at[3]:]
}

// withSections gives each code a section that starts with its explanation and ends with its examples.
// What stands between them is the manual's own.
func withSections(manual string) string {
	const afterCodes = "\n## How quiet it is\n"
	for _, c := range registry {
		title := "\n## " + c.code + "\n\n"
		if !strings.Contains(manual, title) {
			manual = strings.Replace(manual, afterCodes, title+c.explanation+"\n"+afterCodes, 1)
		}
		before, rest, _ := strings.Cut(manual, title)
		section, after, _ := strings.Cut(rest, "\n## ")
		prose, _, _ := strings.Cut(section, "\n```prolog\n")
		if !strings.HasPrefix(strings.Join(strings.Fields(prose), " "), c.explanation) {
			prose = c.explanation + "\n" + prose
		}
		if c.wrong != "" {
			prose += "\n```prolog\n" + c.wrong + "\n```\n\n```prolog\n" + c.right + "\n```\n"
		}
		manual = before + title + prose + "\n## " + after
	}
	return manual
}
