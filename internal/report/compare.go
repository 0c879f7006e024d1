package report

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"prolog-shlsp/internal/facts"
)

// Comparison sets analyses of one program side by side. The zero value has none yet.
type Comparison struct {
	rows []comparisonRow
	// reached tells, by predicate, whether any of the analyses found a call.
	reached []bool
}

type comparisonRow struct {
	Domain   string `json:"domain"`
	Backward string `json:"backward"`
	Shapes   string `json:"shapes"`
	tally
	Patterns     int     `json:"patterns"`
	Widened      int     `json:"widened"`
	Milliseconds float64 `json:"milliseconds"`
	byPredicate  []tally
}

type tally struct {
	Facts       int `json:"facts"`
	Ground      int `json:"ground"`
	Linear      int `json:"linear"`
	Independent int `json:"independent"`
}

func (t *tally) add(other tally) {
	t.Ground += other.Ground
	t.Linear += other.Linear
	t.Independent += other.Independent
	t.Facts = t.Ground + t.Linear + t.Independent
}

// tally counts the ground and the linear subjects, and the independent pairs. Where no run comes, all of them hold.
func (s *summary) tally() tally {
	n := len(s.subjects)
	t := tally{Ground: n, Linear: n, Independent: n * (n - 1) / 2}
	for i, trait := range s.traits {
		if !trait.ground {
			t.Ground--
		}
		if !trait.linear {
			t.Linear--
		}
		for j := range trait.mayShare.All() {
			if j < i {
				t.Independent--
			}
		}
	}
	return t
}

// Add counts what one more analysis of the program proved, on call and on success, about each predicate.
// shapes is the value that this setting had.
func (c *Comparison) Add(result *facts.Result, shapes string, took time.Duration) {
	row := comparisonRow{Domain: result.Domain, Backward: result.Backward, Shapes: shapes, Milliseconds: float64(took.Microseconds()) / 1000}
	for i, p := range NewExplainer(result).whole().allPredicates() {
		if i == len(c.reached) {
			c.reached = append(c.reached, false)
		}
		c.reached[i] = c.reached[i] || len(p.patterns) > 0
		proved := p.overall().before.tally()
		proved.add(p.overall().after.tally())
		row.byPredicate = append(row.byPredicate, proved)
		row.Patterns += len(p.patterns)
		for _, pattern := range p.patterns {
			if slices.ContainsFunc(pattern.uses, func(u *use) bool { return u.Widened }) {
				row.Widened++
			}
		}
	}
	c.rows = append(c.rows, row)
}

// totals leaves out the predicates that no analysis reached, and counts the rest.
func (c *Comparison) totals() (rows []comparisonRow, predicates int) {
	rows = slices.Clone(c.rows)
	for i, reached := range c.reached {
		if reached {
			predicates++
			for r := range rows {
				rows[r].add(rows[r].byPredicate[i])
			}
		}
	}
	return rows, predicates
}

// WriteText writes the comparison as a table.
func (c *Comparison) WriteText(w io.Writer) error {
	rows, predicates := c.totals()
	// The rows that differ only in shapes go together.
	first := func(r comparisonRow) int {
		return slices.IndexFunc(c.rows, func(other comparisonRow) bool { return other.Domain == r.Domain && other.Backward == r.Backward })
	}
	slices.SortStableFunc(rows, func(a, b comparisonRow) int { return first(a) - first(b) })
	table := tabwriter.NewWriter(w, 0, 0, 0, ' ', tabwriter.AlignRight)
	const layout = "%-12v %-8v %-6v\t  %v\t  %v\t  %v\t  %v\t  %v\t  %v\t  %v\t\n"
	fmt.Fprintf(table, layout, "domain", "backward", "shapes", "facts", "ground", "linear", "independent", "patterns", "widened", "time")
	for _, r := range rows {
		fmt.Fprintf(table, layout, r.Domain, r.Backward, r.Shapes, r.Facts, r.Ground, r.Linear, r.Independent, r.Patterns, r.Widened,
			fmt.Sprintf("%.1f ms", r.Milliseconds))
	}
	fmt.Fprintf(table, "\nFacts about %s: each argument proved ground, each proved linear and each pair proved\n"+
		"independent, in all calls and again in all successes. More is better.\n", plural(predicates, "predicate"))
	return table.Flush()
}

// WriteJSON writes the output of `compare --format json`.
func (c *Comparison) WriteJSON(w io.Writer) error {
	rows, predicates := c.totals()
	out := newJSONObject(w)
	out.field("predicates", predicates)
	jsonRows(out, "results", rows, func(row comparisonRow) any { return row })
	return out.close()
}
