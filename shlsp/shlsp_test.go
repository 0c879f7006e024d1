package shlsp_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/shlsp"
)

func TestWrongCallsAreErrors(t *testing.T) {
	texts := map[string]string{"p.pl": "p(a)."}
	for want, config := range map[string]shlsp.Config{
		"give Paths or Texts":     {},
		"missing.pl: ":            {Paths: []string{"missing.pl"}},
		`"": `:                    {Texts: map[string]string{"": "p."}},
		"domain cannot be":        {Texts: texts, Settings: shlsp.Settings{Domain: "sharin"}},
		"backward cannot be":      {Texts: texts, Settings: shlsp.Settings{Backward: "unify"}},
		"dialect cannot be":       {Texts: texts, Settings: shlsp.Settings{Dialect: "yap"}},
		"omega-bound cannot be":   {Texts: texts, Settings: shlsp.Settings{OmegaBound: -1}},
		"malformed pattern":       {Texts: texts, Settings: shlsp.Settings{Exclude: []string{"["}}},
		"unknown diagnostic code": {Texts: texts, Settings: shlsp.Settings{Severity: map[string]string{"cyclic": "off"}}},
		"q(X)":                    {Texts: texts, Settings: shlsp.Settings{Entries: []string{"q(X)"}}},
	} {
		if _, err := shlsp.Analyze(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := shlsp.Analyze(cancelled, shlsp.Config{Texts: texts}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancellation", err)
	}
}

func TestTextsFilesAndSettingsCombine(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"prolog-shlsp.toml": "entries = ['main']\nsingleton-variable = 'error'\n",
		"main.pl":           ":- [util].\nmain :- stop(Lonely).\nunused.\n",
		"util.pl":           "on_disk.\n",
	} {
		if err := os.WriteFile(filepath.Join(".", name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	report, err := shlsp.Analyze(t.Context(), shlsp.Config{
		Paths: []string{".", "gone.pl"}, Texts: map[string]string{"util.pl": "stop(_) :- fail.\n"},
		Settings: shlsp.Settings{Severity: map[string]string{"singleton-variable": "hint"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if !report.Incomplete || len(report.Notes) != 1 || !strings.HasPrefix(report.Notes[0], "gone.pl: ") {
		t.Errorf("the missing file gave %v, %q", report.Incomplete, report.Notes)
	}
	if len(report.Predicates) != 3 {
		t.Fatalf("got %+v, want main, unused and stop", report.Predicates)
	}
	if unused := report.Predicates[1]; unused.Overall != nil || unused.Patterns != nil {
		t.Errorf("the entry does not reach %+v", unused)
	}
	if stop := report.Predicates[2]; stop.File != "util.pl" || !stop.Overall.Fails || !stop.Patterns[0].Call[0].Unbound {
		t.Errorf("got %+v", stop)
	}
	for _, f := range report.Findings {
		if f.Code == "singleton-variable" && f.Severity == "hint" && f.Position == (shlsp.Position{File: "main.pl", Line: 2, Column: 14}) && f.End.Column == 20 {
			return
		}
	}
	t.Errorf("no hint on Lonely in %+v", report.Findings)
}

func TestAPredicateWithNoArgumentsCanSucceed(t *testing.T) {
	report, err := shlsp.Analyze(t.Context(), shlsp.Config{Texts: map[string]string{"p.pl": "yes.\nno :- fail.\n"}})
	if err != nil || report.Predicates[0].Overall.Fails || !report.Predicates[1].Overall.Fails {
		t.Errorf("got %+v, %v", report, err)
	}
}
