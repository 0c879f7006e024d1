package implied

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Made is a clause of a record, with the part of the declaration that it comes from.
type Made struct {
	*program.Clause
	At *syntax.Term
	// Assigns is set if it changes a record in place.
	Assigns bool
}

type record struct {
	name  string
	parts Parts
	made  []Made
}

// Record returns the clauses that library(record) makes of a declaration such as point(x:integer=0, y).
func Record(spec *syntax.Term) []Made {
	r := record{name: spec.Name, parts: Parts{}}
	fields, defaults := numbered("F", len(spec.Args)), numbered("D", len(spec.Args))
	checks := []string{"true"}
	for i, field := range spec.Args {
		if field.Is("=", 2) {
			field, r.parts[defaults[i]] = field.Args[0], Part{field.Args[1], 1}
		}
		check := func(string) string { return "true" }
		if field.Is(":", 2) {
			field, check = field.Args[0], r.typeCheck(field.Args[1], i)
		}
		checks = append(checks, check(fields[i]))
		r.field(field, fields, i, check("V"))
	}
	setField, setFields := "set_"+r.name+"_field", "set_"+r.name+"_fields"
	r.add(spec, applied("default_"+r.name, applied(r.name, defaults...)))
	r.add(spec, applied("is_"+r.name, "R"), "nonvar(R)", "R = "+applied(r.name, fields...), strings.Join(checks, ", "))
	r.add(spec, applied("make_"+r.name, "Fs", "R"), applied("make_"+r.name, "Fs", "R", "[]"))
	r.add(spec, applied("make_"+r.name, "Fs", "R", "Rest"), applied("default_"+r.name, "R0"), applied(setFields, "Fs", "R0", "R", "Rest"))
	r.add(spec, applied(setFields, "Fs", "R0", "R"), applied(setFields, "Fs", "R0", "R", "[]"))
	r.add(spec, applied(setFields, "[]", "R", "R", "[]"))
	r.add(spec, applied(setFields, "[F|Fs]", "R0", "R", "Rest"), applied(setField, "F", "R0", "R1"), applied(setFields, "Fs", "R1", "R", "Rest"))
	r.add(spec, applied(setFields, "[F|Fs]", "R0", "R", "Rest"), "Rest = [F|Others]", applied(setFields, "Fs", "R0", "R", "Others"))
	return r.made
}

func (r *record) field(name *syntax.Term, fields []string, position int, check string) {
	changed := slices.Clone(fields)
	changed[position] = "V"
	before, after := applied(r.name, fields...), applied(r.name, changed...)
	setter := "set_" + name.Name + "_of_" + r.name
	r.add(name, applied(r.name+"_"+name.Name, after, "V"))
	r.add(name, applied(r.name+"_data", applied(name.Name), after, "V"))
	r.add(name, applied(setter, "V", before, after), check)
	r.add(name, applied("set_"+r.name+"_field", applied(name.Name, "V"), before, after), check)
	for _, prefix := range []string{"", "nb_"} {
		r.add(name, applied(prefix+setter, "V", "R"), check, applied(prefix+"setarg", strconv.Itoa(position+1), "R", "V"))
		r.made[len(r.made)-1].Assigns = true
	}
}

// typeCheck gives the goal that tests a value. A name that library(error) lacks may be another record's.
func (r *record) typeCheck(written *syntax.Term, position int) func(value string) string {
	part := "T" + strconv.Itoa(position)
	r.parts[part] = Part{written, 1}
	return func(value string) string {
		check := applied("must_be", part, value)
		if written.Is("record", 1) {
			return applied("is_"+written.Args[0].Unqualified().Name, value)
		}
		if _, known := builtins.CheckedType(written.Name, len(written.Args)); !known && written.Kind == syntax.Atom {
			return "(" + check + " ; " + applied("is_"+written.Name, value) + ")"
		}
		return check
	}
}

func (r *record) add(at *syntax.Term, head string, goals ...string) {
	if len(goals) > 0 {
		head += " :- " + strings.Join(goals, ", ")
	}
	r.made = append(r.made, Made{Clause: Clause(r.parts, head), At: at})
}
