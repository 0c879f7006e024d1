package report

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strconv"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

const jsonVersion = 1

type jsonEntry struct {
	Goal    string     `json:"goal"`
	Kind    string     `json:"kind"`
	Module  string     `json:"module"`
	Call    *jsonState `json:"call"`
	Success *jsonState `json:"success"`
}

type jsonPredicate struct {
	Module   string        `json:"module"`
	Name     string        `json:"name"`
	Arity    int           `json:"arity"`
	File     string        `json:"file"`
	Line     int           `json:"line"`
	Variants []jsonVariant `json:"variants"`
}

type jsonVariant struct {
	Call    *jsonState `json:"call"`
	Success *jsonState `json:"success"`
	Widened bool       `json:"widened"`
}

type jsonState struct {
	Groups  []json.RawMessage `json:"groups"`
	Cliques []json.RawMessage `json:"cliques,omitempty"`
	Unbound []string          `json:"unbound,omitempty"`
	Shapes  map[string]int    `json:"shapes,omitempty"`
}

var entryKinds = [...]string{
	facts.Given: "given", facts.Declared: "declared", facts.Directive: "directive", facts.Exported: "exported",
	facts.Unreached: "uncalled", facts.Hook: "hook", facts.Named: "named",
}

// WriteJSON writes the output of `analyze --format json`.
func (e *Explainer) WriteJSON(w io.Writer, paths Paths) error {
	e = e.whole()
	out := newJSONObject(w)
	out.field("domain", e.result.Domain)
	out.field("backward", e.result.Backward)
	out.field("trees", e.result.Trees)
	var entries []jsonEntry
	table := &shapeTable{index: map[uint64]int{}}
	for _, reach := range e.result.Reaches {
		for _, entry := range reach.Entries {
			goal, names := e.entryGoal(entry)
			entries = append(entries, jsonEntry{goal, entryKinds[entry.Kind], e.moduleName(entry.Variant.Predicate.Module),
				table.stateJSON(entry.Variant.Call(), names), table.stateJSON(entry.Variant.Success(), names)})
		}
	}
	jsonRows(out, "entries", entries, func(entry jsonEntry) any { return entry })
	jsonRows(out, "predicates", e.allPredicates(), func(p *predicate) any {
		return jsonPredicate{e.moduleName(p.Module), p.Name, p.Arity, paths.show(p.Path),
			e.source(p.Path).line(p.Span.Start), p.variantsJSON(table)}
	})
	if len(table.rows) > 0 {
		jsonRows(out, "shapes", table.rows, func(row jsonShape) any { return row })
	}
	return out.close()
}

// variantsJSON merges only variants that are equal on call and on success, so each real call still fits one.
func (p *predicate) variantsJSON(table *shapeTable) []jsonVariant {
	positions := make([]string, p.Arity)
	for i := range positions {
		positions[i] = strconv.Itoa(i + 1)
	}
	byStates := map[string][]*use{}
	for _, u := range p.uses() {
		key := stateKey(u.Call()) + "\x00" + stateKey(u.Success()) + "\x00" + shapedKey(u.Call()) + "\x00" + shapedKey(u.Success())
		byStates[key] = append(byStates[key], u)
	}
	variants := []jsonVariant{}
	for _, key := range slices.Sorted(maps.Keys(byStates)) {
		uses := byStates[key]
		variants = append(variants, jsonVariant{table.stateJSON(uses[0].Call(), positions), table.stateJSON(uses[0].Success(), positions),
			slices.ContainsFunc(uses, func(u *use) bool { return u.Widened })})
	}
	return variants
}

func (table *shapeTable) stateJSON(state abstract.State, names []string) *jsonState {
	if state == nil {
		return nil
	}
	description := state.Describe()
	s := &jsonState{Groups: groupsJSON(description.Groups, names), Cliques: groupsJSON(description.Cliques, names)}
	for _, v := range description.Unbound {
		s.Unbound = append(s.Unbound, names[v])
	}
	if shaped, ok := state.(abstract.Shaped); ok {
		s.Shapes = map[string]int{}
		for v, name := range names {
			if index := table.indexOf(shaped.Shape(v)); index != nil {
				s.Shapes[name] = *index
			}
		}
	}
	return s
}

// groupsJSON keeps the keys in the order of the arguments, which a map would not. Names need no escapes.
func groupsJSON(groups []abstract.Group, names []string) []json.RawMessage {
	objects := make([]json.RawMessage, len(groups))
	for i, group := range groups {
		object := []byte{'{'}
		for j, o := range group {
			if j > 0 {
				object = append(object, ',')
			}
			object = append(object, `"`+names[o.Var]+`":`...)
			if o.Count == abstract.Many {
				object = append(object, `"inf"`...)
			} else {
				object = strconv.AppendInt(object, int64(o.Count), 10)
			}
		}
		objects[i] = append(object, '}')
	}
	return objects
}

// jsonObject writes a versioned object with a line for each row, so that two reports can be compared with diff.
type jsonObject struct {
	out     *bufio.Writer
	buffer  bytes.Buffer
	encoder *json.Encoder
	err     error
}

func newJSONObject(w io.Writer) *jsonObject {
	o := &jsonObject{out: bufio.NewWriter(w)}
	o.encoder = json.NewEncoder(&o.buffer)
	o.encoder.SetEscapeHTML(false)
	o.value(`{"version":`, jsonVersion)
	return o
}

func (o *jsonObject) value(prefix string, value any) {
	o.buffer.Reset()
	o.err = cmp.Or(o.err, o.encoder.Encode(value))
	o.out.WriteString(prefix)
	o.out.Write(bytes.TrimSuffix(o.buffer.Bytes(), []byte("\n")))
}

func (o *jsonObject) field(name string, value any) { o.value(`,"`+name+`":`, value) }

func jsonRows[T any](o *jsonObject, name string, rows []T, convert func(T) any) {
	o.out.WriteString(",\n\"" + name + `":[`)
	separator := "\n"
	for _, row := range rows {
		o.value(separator, convert(row))
		separator = ",\n"
	}
	o.out.WriteString("]")
}

func (o *jsonObject) close() error {
	o.out.WriteString("}\n")
	return cmp.Or(o.err, o.out.Flush())
}
