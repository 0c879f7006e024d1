package diagnostic

import (
	_ "embed"
	"strings"
)

// Rule describes a diagnostic code to the layers that must not depend on the checks.
type Rule struct{ Code, Severity, Explanation string }

// rulesTable is written from the registry of checks by its test, which also holds the two together.
//
//go:embed rules.tsv
var rulesTable string

// Rules lists every diagnostic code with its description, and Codes without.
var Rules, Codes = func() (rules []Rule, codes []string) {
	for line := range strings.Lines(rulesTable) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		rules, codes = append(rules, Rule{fields[0], fields[1], fields[2]}), append(codes, fields[0])
	}
	return rules, codes
}()
