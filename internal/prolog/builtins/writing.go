package builtins

import (
	"regexp"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// callDirective is `~@`, with any numeric argument and colon. An even run of tildes before it only writes tildes.
var callDirective = regexp.MustCompile("(?s)(^|[^~])(~~)*~([0-9]*|[*]|`.):?@")

// CallsWhileWriting reports whether t shows a template or an option that has the writer call a goal.
func CallsWhileWriting(t *syntax.Term) (found bool) {
	t.Walk(func(part *syntax.Term) bool {
		text := part.Name
		if part.Is(syntax.ListCell, 2) {
			text = spelled(part)
		}
		found = found || part.Is("portray_goal", 1) || part.Is("=", 2) && part.Args[0].Is("portray_goal", 0) ||
			strings.Contains(text, "@") && callDirective.MatchString(text)
		return !found
	})
	return found
}

// spelled gives the first few characters of a list of characters or codes that starts with a tilde.
func spelled(list *syntax.Term) string {
	const longestDirective = 8
	var text []rune
	for ; list.Is(syntax.ListCell, 2) && len(text) < longestDirective && (text == nil || text[0] == '~'); list = list.Args[1] {
		element := list.Args[0]
		if code, err := strconv.Atoi(element.Name); element.Kind == syntax.Integer && err == nil {
			text = append(text, rune(code))
		} else if element.Kind == syntax.Atom && len(element.Name) == 1 {
			text = append(text, rune(element.Name[0]))
		} else {
			break
		}
	}
	return string(text)
}

// MayJoinToCall reports whether the terms hold both halves of a `~@`, which the program may put together.
func MayJoinToCall(all []*syntax.Term) bool {
	var tilde, at bool
	for _, t := range all {
		t.Walk(func(part *syntax.Term) bool {
			if len(part.Args) == 0 {
				tilde, at = tilde || strings.HasSuffix(part.Name, "~"), at || part.Name == "@"
			}
			return true
		})
	}
	return tilde && at
}
