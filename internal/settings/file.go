package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// FileName is the name of the settings file.
const FileName = "prolog-shlsp.toml"

const maxFileSize = 1 << 20

// Find returns the settings file nearest to a file or folder, looking upwards, or "" if there is none.
func Find(start string) string {
	folder, err := filepath.Abs(start)
	if err != nil {
		return ""
	}
	for {
		path := filepath.Join(folder, FileName)
		if _, err := os.Stat(path); err == nil {
			return path
		}
		parent := filepath.Dir(folder)
		if parent == folder {
			return ""
		}
		folder = parent
	}
}

// FromFile reads a settings file. If path is "" or nothing is there, it chooses nothing.
// Its error is one line that starts with the path.
func FromFile(path string) (Layer, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Layer{}, nil
	}
	if err == nil && (!info.Mode().IsRegular() || info.Size() > maxFileSize) {
		return Layer{}, fmt.Errorf("%s: not a file of at most 1 MiB", path)
	}
	data, err := os.ReadFile(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return Layer{}, fmt.Errorf("%s: %w", path, cause.Err)
	}
	return fromTOML(path, data)
}

func fromTOML(path string, data []byte) (Layer, error) {
	// Windows editors add a byte-order mark, which TOML does not allow.
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = decoded
	}
	var values map[string]any
	if err := toml.Unmarshal(data, &values); err != nil {
		place := path
		if decoding, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, column := decoding.Position()
			place = fmt.Sprintf("%s:%d:%d", path, line, column)
		}
		cause := strings.TrimPrefix(err.Error(), "toml: ")
		if strings.HasSuffix(cause, "at start of value") {
			cause += "; put text in double quotes"
		}
		return Layer{}, fmt.Errorf("%s: not valid TOML: %s", place, cause)
	}
	layer, err := FromMap(values)
	if err != nil {
		return Layer{}, fmt.Errorf("%s: %w", path, err)
	}
	layer.chosen.Root, err = filepath.Abs(filepath.Dir(path))
	return layer, err
}
