package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"hash/maphash"
	"maps"
	"slices"
)

const (
	maxPriority      = 1200
	commaPriority    = 1000
	argumentPriority = 999
)

// operator is one definition, with the highest priority that each operand may have. Priority 0 is no definition.
type operator struct{ priority, left, right int16 }

// definitions holds what one name means in each position.
type definitions struct{ prefix, infix, postfix operator }

func (d definitions) any() bool { return d.prefix.priority|d.infix.priority|d.postfix.priority != 0 }

// Op is an operator declaration, as op/3 takes it.
type Op struct {
	Priority   int
	Type, Name string
}

// Operators is an operator table. Many goroutines may read one that none changes.
type Operators struct {
	// standard is the dialect's table, and declared overrides it. Copies share both.
	standard map[string]definitions
	declared *declaration
	// lengths has, for each first byte, a bit for each length of name, so that most atoms need no map look-up.
	lengths     [256]uint16
	fingerprint uint64
	// strict is set where the standard's limits on op/3 hold.
	strict bool
}

// declaration is a node of a tree that branches on the hash of a name. It never changes, so a table costs little to copy.
type declaration struct {
	name string
	definitions
	children [4]*declaration
}

var nameSeed = maphash.MakeSeed()

// with returns the tree in which name has other definitions. Hash is the part of the name's that is not yet used.
func (d *declaration) with(name string, hash uint64, meaning definitions) *declaration {
	if d == nil {
		return &declaration{name: name, definitions: meaning}
	}
	changed := *d
	if d.name == name {
		changed.definitions = meaning
	} else {
		changed.children[hash%4] = d.children[hash%4].with(name, hash/4, meaning)
	}
	return &changed
}

func (d *declaration) copyTo(all map[string]definitions) {
	if d != nil {
		all[d.name] = d.definitions
		for _, child := range d.children {
			child.copyTo(all)
		}
	}
}

// Clone returns an independent copy.
func (o *Operators) Clone() *Operators { return new(*o) }

// Fingerprint is equal for tables with the same definitions, in whatever order they were made.
func (o *Operators) Fingerprint() uint64 { return o.fingerprint }

// Add does what op/3 does: priority 0 removes a definition. After an error the table is unchanged.
func (o *Operators) Add(priority int, kind, name string) error {
	if priority < 0 || priority > maxPriority {
		return fmt.Errorf("an operator's priority must be from 0 to %d", maxPriority)
	}
	old := o.lookup(name)
	changed := old
	var slot *operator
	switch kind {
	case "fy", "fx":
		slot = &changed.prefix
	case "xfx", "xfy", "yfx":
		slot = &changed.infix
	case "xf", "yf":
		slot = &changed.postfix
	default:
		return errors.New("an operator's type must be xfx, xfy, yfx, fy, fx, xf or yf")
	}
	*slot = operator{}
	if p := int16(priority); p > 0 {
		*slot = operator{p, operandPriority(p, kind[0]), operandPriority(p, kind[len(kind)-1])}
	}
	switch {
	case changed == old:
		return nil
	case name == "," && old.any():
		return errors.New("the comma operator cannot be changed")
	case name == "|" && priority != 0 && (slot != &changed.infix || priority <= commaPriority):
		return errors.New("| can only be an infix operator with a priority above 1000")
	case o.strict && changed.infix.priority > 0 && changed.postfix.priority > 0:
		return errors.New("an operator cannot be both infix and postfix")
	case o.strict && (name == EmptyList || name == "{}"):
		return errors.New("[] and {} cannot be operators")
	}
	o.declared = o.declared.with(name, maphash.String(nameSeed, name), changed)
	first, bit := filterPlace(name)
	o.lengths[first] |= bit
	o.fingerprint ^= old.hash(name) ^ changed.hash(name)
	return nil
}

// IsOperator reports whether name is an operator of any type.
func (o *Operators) IsOperator(name string) bool { return o.lookup(name).any() }

// All lists the definitions, by name and type.
func (o *Operators) All() []Op {
	merged := map[string]definitions{}
	maps.Copy(merged, o.standard)
	o.declared.copyTo(merged)
	var all []Op
	for name, d := range merged {
		add := func(op operator, kind string) {
			if op.priority > 0 {
				all = append(all, Op{int(op.priority), kind, name})
			}
		}
		add(d.prefix, "f"+d.prefix.letter(d.prefix.right))
		add(d.infix, d.infix.letter(d.infix.left)+"f"+d.infix.letter(d.infix.right))
		add(d.postfix, d.postfix.letter(d.postfix.left)+"f")
	}
	slices.SortFunc(all, func(a, b Op) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Type, b.Type)) })
	return all
}

func (op operator) letter(operand int16) string {
	if operand == op.priority {
		return "y"
	}
	return "x"
}

func operandPriority(priority int16, letter byte) int16 {
	if letter == 'y' {
		return priority
	}
	return priority - 1
}

func filterPlace(name string) (first byte, bit uint16) {
	if name == "" {
		return 0, 1
	}
	return name[0], 1 << (len(name) & 15)
}

func (o *Operators) lookup(name string) definitions {
	if first, bit := filterPlace(name); o.lengths[first]&bit == 0 {
		return definitions{}
	}
	if d := o.declared; d != nil {
		for hash := maphash.String(nameSeed, name); d != nil; d, hash = d.children[hash%4], hash/4 {
			if d.name == name {
				return d.definitions
			}
		}
	}
	return o.standard[name]
}

func (d definitions) hash(name string) uint64 {
	if !d.any() {
		return 0
	}
	bytes := make([]byte, 0, 64)
	for _, op := range [...]operator{d.prefix, d.infix, d.postfix} {
		bytes = append(bytes, byte(op.priority), byte(op.priority>>8), byte(op.left), byte(op.right))
	}
	h := fnv.New64a()
	h.Write(append(bytes, name...))
	// Hashes are combined by exclusive or, so the last bytes must reach every bit too.
	sum := h.Sum64()
	sum = (sum ^ sum>>32) * 0x9E3779B97F4A7C15
	return sum ^ sum>>29
}
