package settings

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/spelling"
)

// Section is the name under which an editor keeps the settings.
const Section = "prolog-shlsp"

// MaxOmegaBound is the largest valid omega-bound.
const MaxOmegaBound = 15

// MaxIndentWidth is the largest valid indent-width.
const MaxIndentWidth = 16

var keys = []string{
	"domain", "backward", "trees", "dialect", "omega-bound", "entries", "exclude", "trigger", "severity", "paths", "library",
	"shapes", "indent-width", "indent-style", "hover",
}

// FromJSON reads the editor's settings: the section's object, or an object that holds the section.
func FromJSON(data []byte) (Layer, error) {
	var decoded any
	if len(data) > 0 {
		if err := json.Unmarshal(data, &decoded); err != nil {
			return Layer{}, fmt.Errorf("the settings are not JSON: %w", err)
		}
	}
	if outer, ok := decoded.(map[string]any); ok {
		if section, ok := outer[Section]; ok {
			decoded = section
		}
	}
	values, err := table("the settings", decoded)
	if err != nil {
		return Layer{}, err
	}
	return FromMap(values)
}

// Ours picks our settings from what an editor sent with no section's name, which may be any tool's.
// A misspelt key is kept, to be reported. Among other tools' keys, only the valid ones of ours count.
func Ours(values map[string]any) map[string]any {
	known, ours := slices.Concat(keys, diagnostic.Codes), maps.Clone(values)
	maps.DeleteFunc(ours, func(key string, _ any) bool {
		return !slices.Contains(known, key) && spelling.Nearest(key, known) == nil
	})
	if len(ours) < len(values) {
		maps.DeleteFunc(ours, func(key string, value any) bool { return new(Settings).set(key, value) != nil })
	}
	return ours
}

// FromMap checks decoded JSON or TOML, or flags by their names. Its error is one line.
// A null or empty value chooses nothing, since that is how editors send a setting left alone.
func FromMap(values map[string]any) (Layer, error) {
	var layer Layer
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err := layer.chosen.set(key, values[key]); err != nil {
			return Layer{}, err
		}
	}
	return layer, nil
}

func (s *Settings) set(key string, value any) (err error) {
	switch key {
	case "domain":
		s.Domain, err = word(key, value, Choices(key))
	case "backward":
		s.Backward, err = word(key, value, Choices(key))
	case "trees":
		s.Trees, err = word(key, value, Choices(key))
	case "dialect":
		s.Dialect, err = word(key, value, Choices(key))
	case "trigger":
		s.Trigger, err = word(key, value, Choices(key))
	case "hover":
		s.Hover, err = word(key, value, Choices(key))
	case "omega-bound":
		s.OmegaBound, err = count(key, value, MaxOmegaBound)
	case "shapes":
		s.Shapes, err = word(key, value, Choices(key))
	case "indent-width":
		s.IndentWidth, err = count(key, value, MaxIndentWidth)
	case "indent-style":
		s.IndentStyle, err = word(key, value, Choices(key))
	case "entries":
		s.Entries, err = texts(key, value)
	case "exclude":
		s.Exclude, err = patterns(value)
	case "severity":
		err = eachOf(key, value, s.setSeverity)
	case "paths":
		err = eachOf(key, value, s.setPath)
	case "library":
		var isText bool
		if s.Library, isText = value.(string); !isText && value != nil {
			err = fmt.Errorf("library cannot be %s; give a folder, or %q", show(value), NoLibrary)
		}
	default:
		if slices.Contains(diagnostic.Codes, key) {
			return s.setSeverity(key, value)
		}
		err = fmt.Errorf("unknown setting %q; the settings are %s", key, strings.Join(keys, ", "))
	}
	return err
}

func (s *Settings) setSeverity(code string, value any) error {
	if !slices.Contains(diagnostic.Codes, code) {
		return fmt.Errorf("unknown diagnostic code %q in severity; the codes are %s", code, strings.Join(diagnostic.Codes, ", "))
	}
	severity, err := word("the severity of "+code, value, Choices("severity"))
	if severity != "" {
		s.Severity = merged(s.Severity, map[string]string{code: severity})
	}
	return err
}

func (s *Settings) setPath(alias string, value any) error {
	folders, err := texts("paths."+alias, value)
	if len(folders) > 0 {
		s.Paths = merged(s.Paths, map[string][]string{alias: folders})
	}
	return err
}

func word(what string, value any, valid []string) (string, error) {
	text, isText := value.(string)
	if value == nil || isText && (text == "" || slices.Contains(valid, text)) {
		return text, nil
	}
	return "", fmt.Errorf("%s cannot be %s; the valid values are %s", what, show(value), strings.Join(valid, ", "))
}

func count(what string, value any, largest int) (int, error) {
	var number float64
	switch value := value.(type) {
	case nil:
		return 0, nil
	case int:
		number = float64(value)
	case int64:
		number = float64(value)
	case float64:
		number = value
	}
	if number < 1 || number > float64(largest) || number != float64(int(number)) {
		return 0, fmt.Errorf("%s cannot be %s; give a whole number from 1 to %d", what, show(value), largest)
	}
	return int(number), nil
}

func texts(what string, value any) ([]string, error) {
	if isEmpty(value) {
		return nil, nil
	}
	switch value := value.(type) {
	case string:
		return []string{value}, nil
	case []string:
		return slices.Clone(value), nil
	case []any:
		var list []string
		for _, element := range value {
			if text, isText := element.(string); isText {
				list = append(list, text)
			}
		}
		if len(list) == len(value) {
			return list, nil
		}
	}
	return nil, fmt.Errorf("%s cannot be %s; give a list of strings", what, show(value))
}

func patterns(value any) ([]string, error) {
	list, err := texts("exclude", value)
	for _, pattern := range list {
		if !doublestar.ValidatePattern(filepath.ToSlash(pattern)) {
			return nil, fmt.Errorf(`exclude has the malformed pattern %q; write one like "build" or "test/**/*.pl"`, pattern)
		}
	}
	return list, err
}

func table(what string, value any) (map[string]any, error) {
	values, isTable := value.(map[string]any)
	if !isTable && !isEmpty(value) {
		return nil, fmt.Errorf("%s cannot be %s; give a table of names and values", what, show(value))
	}
	return values, nil
}

func eachOf(what string, value any, set func(name string, value any) error) error {
	values, err := table(what, value)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err == nil {
			err = set(name, values[name])
		}
	}
	return err
}

// isEmpty lets an empty list and an empty table stand for each other, as Lua cannot tell them apart.
func isEmpty(value any) bool {
	switch value := value.(type) {
	case string:
		return value == ""
	case []any:
		return len(value) == 0
	case map[string]any:
		return len(value) == 0
	}
	return value == nil
}

func show(value any) string {
	if text, isText := value.(string); isText {
		return fmt.Sprintf("%.60q", text)
	}
	if encoded, err := json.Marshal(value); err == nil {
		return fmt.Sprintf("%.60s", encoded)
	}
	return fmt.Sprint(value)
}
