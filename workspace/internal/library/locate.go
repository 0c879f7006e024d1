package library

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// IsHome reports whether folder is SWI-Prolog's library.
func IsHome(folder string) bool {
	return isFile(filepath.Join(folder, "lists.pl")) && isFile(filepath.Join(folder, "prolog_xref.pl"))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Enclosing returns the library that path is or lies in, or "".
func Enclosing(path string) string {
	for ; filepath.IsAbs(path) && filepath.Dir(path) != path; path = filepath.Dir(path) {
		if IsHome(path) {
			return path
		}
	}
	return ""
}

// Installed returns the library of an installed SWI-Prolog, or "". It runs nothing.
func Installed() string {
	if home := os.Getenv("SWI_HOME_DIR"); home != "" && IsHome(filepath.Join(home, "library")) {
		return filepath.Join(home, "library")
	}
	if program, err := exec.LookPath("swipl"); err == nil {
		if found := besideProgram(program); found != "" {
			return found
		}
	}
	for _, pattern := range []string{
		"/usr/lib/swi-prolog", "/usr/local/lib/swipl", "/usr/lib/swipl*", "/usr/lib64/swipl*", "/usr/share/swi-prolog",
		"/opt/homebrew/opt/swi-prolog/lib*/swipl", "/usr/local/opt/swi-prolog/lib*/swipl", "/opt/local/lib/swipl",
		"/Applications/SWI-Prolog.app/Contents/swipl", "/Applications/SWI-Prolog.app/Contents/Resources/swipl",
		"/snap/swi-prolog/current/usr/lib/swipl", filepath.Join(os.Getenv("ProgramFiles"), "swipl"),
	} {
		homes, _ := filepath.Glob(pattern)
		for _, home := range slices.Backward(homes) {
			if found := filepath.Join(home, "library"); filepath.IsAbs(found) && IsHome(found) {
				return found
			}
		}
	}
	return ""
}

func besideProgram(program string) string {
	if real, err := filepath.EvalSymlinks(program); err == nil {
		program = real
	}
	for _, home := range []string{"..", "../..", "../lib/swipl", "../lib/swi-prolog", "../swipl", "../Resources/swipl"} {
		if found := filepath.Join(filepath.Dir(program), home, "library"); IsHome(found) {
			return found
		}
	}
	return ""
}

// Packs lists the folders of the packs and libraries that the user has installed for SWI-Prolog.
func Packs() (folders []string) {
	home, _ := os.UserHomeDir()
	data := cmp.Or(os.Getenv("XDG_DATA_HOME"), os.Getenv("LOCALAPPDATA"), filepath.Join(home, ".local", "share"))
	for _, parent := range []string{
		filepath.Join(data, "swi-prolog"), filepath.Join(home, "lib", "swipl"), "/usr/local/share/swi-prolog", "/usr/share/swi-prolog",
	} {
		packs, _ := os.ReadDir(filepath.Join(parent, "pack"))
		for _, pack := range packs {
			folders = append(folders, filepath.Join(parent, "pack", pack.Name(), "prolog"))
		}
	}
	folders = append(folders, filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "swi-prolog", "lib"))
	return slices.DeleteFunc(folders, func(folder string) bool { return !filepath.IsAbs(folder) })
}
