package syntax

import (
	"regexp"
	"strings"
)

var (
	perlLine = regexp.MustCompile(`^(` +
		`(use|no) +([A-Z][\w:]*|strict|warnings|utf8|lib|constant|vars|parent|base|feature|v?5[\d._]*)\b.*;` +
		`|package +[\w:]+ *;|require +['"\w].*;$|sub +\w+ *(\(.*\) *)?(\{|$)|(my|our|local) *[$@%(].*[;{(]` +
		`|(print|printf|die|say)\b *["$A-Z].*;$|[$@][\w:]+ *([\[{].*[\]}] *)?[.+|]?=.*[;(]$|return +<<|\+\{$` +
		`|(if|while|unless|foreach|for)\b.*\(.*[$@].*\) *\{$|=(pod|head\d|cut)\b|__END__$|1;$|#+( [^.]*)?$)`)
	prologLine = regexp.MustCompile(`^(:-|\?-|%%|% |/\*|[a-z]\w*(\(.*\))? *(:-|-->|\.$))`)
)

// LooksLikePerl reports whether text is a Perl program, which shares the ending .pl.
// A #! line decides; otherwise the first lines must hold more that is typical of Perl than of Prolog.
func LooksLikePerl(text string) bool {
	sample := text[:min(len(text), sampleSize)]
	if first := sample[:lineEnd(sample, 0)]; strings.HasPrefix(first, "#!") {
		if strings.Contains(first, "swipl") || strings.Contains(first, "prolog") {
			return false
		} else if strings.Contains(first, "perl") {
			return true
		}
	}
	// No Perl program starts with these, and nearly every Prolog file does.
	for _, opening := range []string{"/*", ":-", "% ", "%%", "%!"} {
		if strings.HasPrefix(strings.TrimLeft(sample, " \t\r\n"), opening) {
			return false
		}
	}
	const decisive = 5
	perl, prolog, comments := 0, 0, 0
	for line := range strings.Lines(sample) {
		line = strings.TrimSpace(line)
		if prologLine.MatchString(line) {
			if prolog++; prolog >= perl+decisive {
				return false
			}
		} else if perlLine.MatchString(line) {
			if line[0] == '#' {
				comments++
			} else {
				perl++
			}
		}
	}
	// Beginners write # comments in Prolog too, so those count only where nothing looks like Prolog.
	return perl > prolog || prolog == 0 && comments >= decisive
}
