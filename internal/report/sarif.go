package report

import (
	"encoding/json"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
)

type object = map[string]any

// WriteSARIF writes the findings as a SARIF 2.1.0 log from that version of the tool.
func (findings Findings) WriteSARIF(w io.Writer, version string) error {
	var rules []object
	for _, rule := range diagnostic.Rules {
		rules = append(rules, object{
			"id": rule.Code, "shortDescription": sarifMessage(rule.Explanation), "defaultConfiguration": object{"level": sarifLevel(rule.Severity)},
		})
	}
	results := []object{}
	for _, f := range findings {
		region := object{"startLine": f.Line, "startColumn": f.Column, "endLine": f.EndLine, "endColumn": f.EndColumn}
		others := []object{}
		for i, r := range f.Related {
			location := sarifLocation(r.File, object{"startLine": r.Line, "startColumn": r.Column})
			location["id"], location["message"] = i, sarifMessage(r.Message)
			others = append(others, location)
		}
		results = append(results, object{
			"ruleId": f.Code, "ruleIndex": slices.Index(diagnostic.Codes, f.Code), "level": sarifLevel(f.Severity),
			"message": sarifMessage(f.Message), "locations": []object{sarifLocation(f.File, region)},
			"relatedLocations": others,
		})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "prolog-shlsp", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints",
			"results":    results,
		}},
	})
}

func sarifLevel(severity string) string {
	if severity == "error" || severity == "warning" {
		return severity
	}
	return "note"
}

// sarifMessage keeps quoted Prolog such as {0} and [a](b) from being read as a placeholder or a link.
func sarifMessage(text string) object {
	text = strings.NewReplacer("{", "{{", "}", "}}").Replace(text)
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return object{"text": text}
}

func sarifLocation(path string, region object) object {
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		uri = url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(uri.Path, "/")}
	}
	return object{"physicalLocation": object{"artifactLocation": object{"uri": uri.String()}, "region": region}}
}
