package document

import (
	"net/url"
	"path"
	"regexp"
	"runtime"
	"strings"

	"go.lsp.dev/uri"
)

// Path returns the file that a URI names. Any other URI, such as an untitled buffer's, is its own path.
func Path(address string) string { return pathOn(address, runtime.GOOS == "windows") }

// URI is the inverse of Path.
func URI(file string) string { return uriOn(file, runtime.GOOS == "windows") }

var (
	// A scheme of one letter would be a drive.
	scheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+:`)
	drive  = regexp.MustCompile(`^/[A-Za-z]:(/|$)`)
)

// IsURI reports whether text starts with a scheme.
func IsURI(text string) bool { return scheme.MatchString(text) }

// pathOn does its own decoding, because the library's damages a name that is not UTF-8.
func pathOn(address string, windows bool) string {
	if !strings.EqualFold(scheme.FindString(address), "file:") {
		return address
	}
	file, host := address[len("file:"):], ""
	if rest, ok := strings.CutPrefix(file, "//"); ok {
		host, file, _ = strings.Cut(rest, "/")
	}
	if decoded, err := url.PathUnescape(file); err == nil {
		file = decoded
	}
	if drive.MatchString("/" + host) {
		host, file = "", host+"/"+file
	}
	file = path.Clean("/" + file)
	hasDrive := drive.MatchString(file)
	if hasDrive {
		// Editors differ in the case of the drive letter, and Windows itself gives the upper.
		file = strings.ToUpper(file[:2]) + file[2:]
	}
	switch {
	case host != "" && host != "localhost" && !windows:
		return address
	case host != "" && host != "localhost":
		file = "//" + host + file
	case windows && hasDrive:
		file = file[1:3] + "/" + strings.TrimPrefix(file[3:], "/")
	}
	if windows {
		return strings.ReplaceAll(file, "/", `\`)
	}
	return file
}

func uriOn(file string, windows bool) string {
	switch {
	case IsURI(file):
		return file
	case windows:
		return string(uri.FileFor(uri.PlatformWindows, file))
	}
	return string(uri.FileFor(uri.PlatformPOSIX, file))
}
