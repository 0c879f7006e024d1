// Package spelling finds the name that a misspelt one was meant to be.
package spelling

import (
	"cmp"
	"slices"
	"strings"
)

// Slips counts the letters to add, drop, change or swap with the next, to turn one name into the other.
func Slips(from, to string) int {
	a, b := []rune(from), []rune(to)
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		before, last, row = last, row, before
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(last[j], row[j-1], last[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = last[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

// Nearest returns the other names that are closest to typed, in their order, if any is close enough to be
// meant: a slip for each four letters or so, and two at most. Capitals do not count.
func Nearest(typed string, names []string) (nearest []string) {
	const longest = 100
	allowed := min(2, (len(typed)+1)/4)
	for _, name := range names {
		if name == typed || len(name) > longest || max(len(name)-len(typed), len(typed)-len(name)) > allowed {
			continue
		}
		switch slips := Slips(strings.ToLower(typed), strings.ToLower(name)); cmp.Compare(slips, allowed) {
		case -1:
			allowed, nearest = slips, []string{name}
		case 0:
			if !slices.Contains(nearest, name) {
				nearest = append(nearest, name)
			}
		}
	}
	return nearest
}
