package report

import (
	"math/bits"
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/goals"
)

// An overview is what a hover, `analyze` and the page all say of a predicate that is reached.
type overview struct {
	signatures []string
	// facts has the paragraphs on what the signatures cannot say.
	facts []phrase
}

// A way is the variants that one signature stands for.
type way struct {
	// modes has a mode for each argument that is written.
	modes []mode
	uses  []*use
}

const maxSignatures = 3

// ways merges the variants that have the same modes, and then the nearest of those until few are left.
func (p *predicate) ways() (ways []*way) {
	byModes := map[string]*way{}
	for _, u := range p.uses() {
		call, modes := u.Call(), make([]mode, p.writtenArity())
		for i := range modes {
			modes[i] = modeOf(call.Ground(i), call.Unbound(i), !abstract.ShapeOf(call, i).IsAny())
		}
		key := string(modes)
		if byModes[key] == nil {
			byModes[key] = &way{modes: modes}
			ways = append(ways, byModes[key])
		}
		byModes[key].uses = append(byModes[key].uses, u)
	}
	for len(ways) > maxSignatures {
		last, rest := ways[len(ways)-1], ways[:len(ways)-1]
		slices.MinFunc(rest, func(a, b *way) int { return a.distance(last) - b.distance(last) }).absorb(last)
		ways = rest
	}
	return ways
}

func (w *way) distance(other *way) (n int) {
	for i, m := range w.modes {
		n += bits.OnesCount8(uint8(m ^ other.modes[i]))
	}
	return n
}

func (w *way) covers(other *way) bool {
	for i, m := range w.modes {
		if m&other.modes[i] != m {
			return false
		}
	}
	return true
}

func (w *way) absorb(other *way) {
	for i := range w.modes {
		w.modes[i] &= other.modes[i]
	}
	w.uses = append(w.uses, other.uses...)
}

func (p *predicate) signatureOf(c *change) signature {
	return newSignature(p.Name, p.names, p.Grammar).infer(c, goals.Callee{Predicate: p.Predicate})
}

// A reading is a way with its facts.
type reading struct {
	*way
	change    *change
	signature signature
}

// readings leaves out each way that a more general one says all about.
func (p *predicate) readings() (all []reading) {
	ways := p.ways()
	if len(ways) == 1 {
		return []reading{{ways[0], p.overall(), p.signature()}}
	}
	read := func(w *way) reading {
		c := p.change(w.uses)
		return reading{w, c, p.signatureOf(c)}
	}
	for _, w := range ways {
		all = append(all, read(w))
	}
	for i := len(all) - 1; i >= 0; i-- {
		general := slices.IndexFunc(all, func(r reading) bool { return r.way != all[i].way && r.covers(all[i].way) && !all[i].addsTo(r) })
		if general >= 0 {
			all[general].absorb(all[i].way)
			all[general] = read(all[general].way)
			all = slices.Delete(all, i, i+1)
		}
	}
	slices.SortStableFunc(all, func(a, b reading) int { return failing(a) - failing(b) })
	return all
}

func failing(r reading) int {
	if r.signature.fails {
		return 1
	}
	return 0
}

// addsTo reports whether a reading proves more on success than a more general one, beyond what its calls bring.
func (r reading) addsTo(general reading) bool {
	if slices.Equal(r.modes, general.modes) || r.signature.fails {
		return false
	}
	for i, p := range r.signature.parameters {
		other := general.signature.parameters[i]
		if r.modes[i] != groundMode && p.ground != other.ground || r.modes[i]&boundMode == 0 && p.kind != "" && other.kind == "" ||
			general.change.after.reached() && !r.change.after.traits[i].mustShare.Within(general.change.after.traits[i].mustShare) {
			return true
		}
	}
	return general.signature.fails
}

func (p *predicate) newOverview() (o overview) {
	readings := p.readings()
	rough := p.isRough()
	told := make([][]phrase, len(readings))
	for i, r := range readings {
		o.signatures = append(o.signatures, r.signature.String())
		told[i] = append(r.signature.groundUnsaid(), r.change.relations(p.hidden(), rough && r.change.isVague(), "on call")...)
	}
	const maxLength = 240
	shared := perSignature(told)
	if length(shared.String()) > maxLength {
		shared = sentences(append(p.signature().groundUnsaid(), p.overall().relations(p.hidden(), true, "on call")...))
	}
	o.facts = []phrase{shared, p.dependencies(readings)}
	if together := joined(" ", o.facts...); length(together.String()) <= maxLength {
		o.facts = []phrase{together}
	}
	o.facts = slices.DeleteFunc(o.facts, func(paragraph phrase) bool { return paragraph == nil })
	return o
}

// groundUnsaid names the arguments that end up ground although their types do not show it.
func (s signature) groundUnsaid() []phrase {
	var names []phrase
	for _, p := range s.parameters {
		if p.hidesGround() {
			names = append(names, say(strong(p.name)))
		}
	}
	if names == nil {
		return nil
	}
	return []phrase{say(list(names, maxInSentence), agree(len(names), " ends", " end"), " up ground")}
}

// ordinal names one of n signatures.
func ordinal(i, n int) string {
	if i == n-1 && n > 2 {
		return "last"
	}
	return []string{"first", "second"}[i]
}

// perSignature says each statement once, and of which signatures it holds unless that is all of them.
func perSignature(told [][]phrase) phrase {
	var places []string
	byPlace := map[string][]phrase{}
	seen := map[string]bool{}
	for _, statement := range slices.Concat(told...) {
		if seen[statement.String()] {
			continue
		}
		seen[statement.String()] = true
		var holdsOf []string
		for i, statements := range told {
			if slices.ContainsFunc(statements, func(other phrase) bool { return slices.Equal(other, statement) }) {
				holdsOf = append(holdsOf, ordinal(i, len(told)))
			}
		}
		place := ""
		if len(holdsOf) < len(told) {
			place = "In the " + strings.Join(holdsOf, " and the ") + ", "
		}
		if byPlace[place] == nil {
			places = append(places, place)
		}
		byPlace[place] = append(byPlace[place], statement)
	}
	// What holds of all comes first, so that no "In the last" seems to reach it.
	text := sentences(byPlace[""])
	for _, place := range places {
		if place != "" {
			text = joined(" ", text, say(place, joined("; ", byPlace[place]...), "."))
		}
	}
	explained := false
	return slices.DeleteFunc(text, func(p piece) bool {
		again := explained && p.text == sharingMeans
		explained = explained || p.text == sharingMeans
		return again
	})
}
