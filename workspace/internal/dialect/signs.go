package dialect

import (
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var (
	swi     = Of(syntax.SWI)
	gnu     = Of(syntax.GNU)
	sicstus = Of(syntax.SICStus)
	scryer  = Of(syntax.Scryer)
	ciao    = Of(syntax.Ciao)
)

// Directives gives the systems that have a directive. With SWI among them it is only a hint of the others, as the
// default dialect reads it too, or a library of the user's may well define it.
var Directives = map[string]Set{
	"package": ciao, "new_declaration": ciao, "load_compilation_module": ciao, "add_sentence_trans": ciao, "add_term_trans": ciao,
	"add_goal_trans": ciao, "add_clause_trans": ciao, "impl_defined": ciao, "modedef": ciao, "regtype": ciao, "bundle": ciao,
	"doc": ciao | swi, "data": ciao | swi, "concurrent": ciao | swi, "push_prolog_flag": ciao | swi,
	"non_counted_backtracking": scryer,
	"load_foreign_resource":    sicstus, "block": sicstus | swi,
}

// SWIMarks lists pieces of text that are common in programs for SWI-Prolog, and rare in others.
var SWIMarks = []string{
	"\n%! ", "\n%!\t", "format(atom(", "format(string(", "atomic_list_concat(", "split_string(", "string_concat(", "atom_string(",
	"string_codes(", "nb_getval(", "_{", "initialization(main, main)",
}

// Marks has the pieces of text that hint at other systems.
var Marks = map[string]Set{
	"#<=>": sicstus | gnu, "#=> ": sicstus, "#=#": gnu, "g_assign(": gnu, "fd_statistics": sicstus, "_var_warnings": sicstus | ciao, "\"||": ciao | scryer,
}

// Call is a predicate that only some systems have, and that a user of SWI-Prolog hardly calls by mistake.
type Call struct {
	program.Key
	// Library is the one that the caller must load, or "".
	Library  string
	Dialects Set
}

// Calls lists the telling predicates.
var Calls = func() (calls []*Call) {
	for _, group := range []struct {
		dialects      Set
		library, keys string
	}{
		{gnu, "", "fd_domain/2 fd_domain/3 fd_domain_bool/1 fd_labeling/1 fd_labeling/2 fd_labelingff/1 fd_all_different/1 " +
			"fd_set_vector_max/1 fd_only_one/1"},
		{sicstus, "", "save_program/1 save_program/2 call_residue/2 save_predicates/2 get_mutable/2 update_mutable/2"},
		{sicstus, "clpfd", "domain/3 cumulatives/2 cumulatives/3 count/4 nvalue/2 all_distinct/2 all_different/2 disjoint1/1 " +
			"multi_cumulative/2 lex_chain/2 sorting/3"},
		{sicstus, "lists", "remove_dups/2 prefix_length/3 suffix_length/3 sublist/4 sublist/5 subseq0/2 scanlist/4"},
		{scryer, "error", "can_be/2 type_error/3 domain_error/3 call_with_error_context/2"},
		{scryer, "lists", "list_max/2 list_min/2"},
		{scryer, "charsio", "write_term_to_chars/3 get_n_chars/3 get_line_to_chars/3 chars_utf8bytes/2 chars_base64/3"},
		{scryer, "random", "random_integer/3"},
	} {
		for _, indicator := range strings.Fields(group.keys) {
			calls = append(calls, &Call{keyOf(indicator), group.library, group.dialects})
		}
	}
	return calls
}()

var tellingNames = func() map[string]bool {
	names := map[string]bool{}
	for _, call := range Calls {
		names[call.Name] = true
	}
	return names
}()

// IsTelling reports whether one of the Calls has that name.
func IsTelling(name string) bool { return tellingNames[name] }

func keyOf(indicator string) program.Key {
	slash := strings.LastIndexByte(indicator, '/')
	arity, _ := strconv.Atoi(indicator[slash+1:])
	return program.Key{Name: indicator[:slash], Arity: arity}
}
