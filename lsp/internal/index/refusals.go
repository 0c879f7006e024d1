package index

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// hooks are the predicates that Prolog or its libraries call by name, if a program defines them.
var hooks = []string{
	"term_expansion/2", "term_expansion/4", "goal_expansion/2", "goal_expansion/4", "portray/1", "message_hook/3",
	"exception/3", "file_search_path/2", "attr_unify_hook/2", "attribute_goals/3", "attr_portray_hook/2",
	"project_attributes/2", "verify_attributes/3", "opt_type/3", "opt_help/2", "opt_meta/2",
}

// calledByName reports whether code outside the workspace would call a predicate of that name in module.
func (ix *Index) calledByName(module program.ModuleID, key program.Key) bool {
	switch key.String() {
	case "main/1":
		return ix.predicate(ix.resolve(module, program.Key{Name: "main"})) == nil
	case "test/1", "test/2":
		return ix.isUnit(module)
	}
	return slices.Contains(hooks, key.String())
}

// checkOwnership refuses a predicate whose name is not the workspace's to choose.
func (ix *Index) checkOwnership(symbols map[Symbol]bool) error {
	for _, symbol := range sorted(symbols) {
		reason := ""
		switch p, module := ix.predicate(symbol), ix.program.Module(symbol.Module); {
		case symbol.Library != "":
			reason = "comes from " + symbol.origin()
		case symbol.Module == "" || ix.resolve(symbol.Module, symbol.Key) != symbol:
			reason = "is built in"
		case p == nil || module.Library:
			reason = "is not defined in the workspace"
		case p.Public || ix.calledByName(symbol.Module, symbol.Key):
			reason = "is a hook or is public, so code outside the workspace calls it by this name"
		case p.Multifile && !ix.definesModule(module):
			reason = "is multifile in the module " + module.Name + ", so code outside the workspace may use it by this name"
		case p.Generated || p.Rewritten:
			reason = "has clauses that are made or rewritten as the file loads"
		default:
			continue
		}
		return fmt.Errorf("%s %s", ix.indicator(symbol), reason)
	}
	return nil
}

// definesModule reports whether a file of the workspace is the named module's own.
func (ix *Index) definesModule(module *program.Module) bool {
	return module.Name != "user" && slices.ContainsFunc(ix.program.Files(), func(file *program.File) bool {
		return slices.Contains(ix.program.ModulesOf(file.Path), module)
	})
}

// check finds the files that matter, and refuses a renaming that could change what they mean.
func (r *renaming) check(ctx context.Context) error {
	if err := r.checkOwnership(r.symbols); err != nil {
		return err
	}
	for _, file := range r.program.Files() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if slices.ContainsFunc(r.program.ModulesOf(file.Path), r.canReach) {
			r.scans = append(r.scans, r.scan(file.Path))
		}
	}
	for _, check := range []func(*scan) error{r.checkNewName, r.checkReferences, r.checkUnreadText} {
		for _, s := range r.scans {
			if err := check(s); err != nil {
				return err
			}
		}
	}
	return r.checkData()
}

// canReach reports whether a module can call the predicate, with or without a qualifier.
func (r *renaming) canReach(from *program.Module) bool {
	for symbol := range r.symbols {
		if from.ID == symbol.Module || r.program.Qualified(from.ID, r.program.Module(symbol.Module).Name) == symbol.Module {
			return true
		}
	}
	return r.mayMean(r.resolve(from.ID, r.old)) ||
		from.Name != "user" && r.mayMean(r.resolve(r.program.Qualified(from.ID, "user"), r.old))
}

func (r *renaming) mayMean(symbol Symbol) bool {
	return r.symbols[symbol] || symbol.Key == r.old && symbol.undecided()
}

func place(file *program.File, offset int32) string {
	return fmt.Sprintf("%s:%d", filepath.Base(file.Path), 1+strings.Count(file.Text[:min(int(offset), len(file.Text))], "\n"))
}

// checkNewName refuses a name that already means something wherever the old one is seen.
func (r *renaming) checkNewName(s *scan) error {
	key := program.Key{Name: r.name, Arity: r.old.Arity}
	written := r.indicator(Symbol{Key: key})
	if s.file.Options.Clone().Operators.IsOperator(r.name) {
		return fmt.Errorf("%s is an operator, so the clauses might read differently", syntax.QuoteAtom(r.name))
	}
	for _, module := range r.program.ModulesOf(s.file.Path) {
		if !r.symbols[r.resolve(module.ID, r.old)] {
			continue
		}
		taken := r.resolve(module.ID, key)
		switch p := r.predicate(taken); {
		case p != nil:
			return fmt.Errorf("%s already exists, at %s", written, place(r.scan(p.Path).file, p.Span.Start))
		case r.calledByName(module.ID, key):
			return fmt.Errorf("%s is a hook, which Prolog would start to call", written)
		case taken.Library != "":
			return fmt.Errorf("%s would hide the predicate of %s", written, taken.origin())
		case taken.Module == "":
			return fmt.Errorf("%s is built in", written)
		}
	}
	for _, ref := range s.references {
		if ref.term.Name == r.name && ref.Arity == key.Arity && r.symbols[r.resolve(ref.from, r.old)] {
			return fmt.Errorf("%s is already named at %s, which would then mean this predicate", written, place(s.file, ref.Start))
		}
	}
	return nil
}

func (r *renaming) checkReferences(s *scan) error {
	for _, ref := range s.references {
		reason := ""
		switch {
		case ref.Key == r.old && ref.undecided():
			reason = "may be meant, depending on " + ref.origin() + ","
		case !r.changes(ref):
			if ref.Key == r.old && ref.Module != "" && !r.symbols[ref.Symbol] && r.predicate(ref.Symbol) == nil {
				reason = "is named where it is not imported, and may be meant,"
			}
		case ref.isOperator(s.file.Text):
			reason = "is written as an operator"
		case ref.doubtful:
			reason = "is passed to a predicate that both calls it and uses it as data,"
		}
		if reason != "" {
			return fmt.Errorf("%s %s at %s", r.indicator(ref.Symbol), reason, place(s.file, ref.Start))
		}
	}
	return nil
}

func (r *renaming) checkUnreadText(s *scan) error {
	for _, failure := range s.file.Errors {
		for token := range syntax.Tokens(s.file.Text[failure.Lost.Start:failure.Lost.End], s.file.Options) {
			lost := s.file.Text[failure.Lost.Start+token.Start : failure.Lost.Start+token.End]
			if token.Name == r.old.Name || token.Name == r.name || token.Kind == syntax.TokenInvalid && strings.Contains(lost, r.old.Name) {
				return fmt.Errorf("the clause at %s has a syntax error and may use %s; mend that first", place(s.file, failure.Start), r.old.Name)
			}
		}
	}
	if s.file.Refusal != "" && !s.file.Requested {
		return fmt.Errorf("%s is loaded but could not be read, and may use %s", filepath.Base(s.file.Path), r.old.Name)
	}
	return nil
}

// checkData refuses a name that is also data, in a program that may turn data into goals.
func (r *renaming) checkData() error {
	blind := slices.IndexFunc(r.scans, func(s *scan) bool { return len(s.blind) > 0 })
	if blind < 0 {
		return nil
	}
	for _, s := range r.scans {
		if mention := r.mention(s); mention != nil {
			return fmt.Errorf("%s at %s is data that may become a call of %s, because the goal at %s is only known at run time",
				mention.Name, place(s.file, mention.Start), r.indicator(sorted(r.symbols)[0]), place(r.scans[blind].file, r.scans[blind].blind[0].Start))
		}
	}
	return nil
}

// mention returns a term from which a goal with the old or the new name could be made, or nil.
func (r *renaming) mention(s *scan) (found *syntax.Term) {
	isName := func(t *syntax.Term) bool { return t.Name == r.old.Name || t.Name == r.name }
	// A term is known by where it lies, since a translated non-terminal is a copy.
	understood := map[syntax.Span]bool{}
	for _, ref := range s.references {
		if isName(ref.term) && !ref.doubtful {
			understood[ref.term.Span] = true
		}
	}
	// The names of modules and files are not data.
	for _, span := range s.modules {
		understood[span] = true
	}
	for _, load := range s.loads {
		load.Spec.Walk(func(t *syntax.Term) bool {
			understood[t.Span] = true
			return true
		})
	}
	search := func(in *syntax.Term, matches func(*syntax.Term) bool) {
		in.Walk(func(t *syntax.Term) bool {
			if found == nil && (t.Callable() || t.Kind == syntax.Text) && matches(t) {
				found = t
			}
			return found == nil
		})
	}
	for _, sentence := range s.file.Sentences {
		search(sentence.Term, func(t *syntax.Term) bool {
			return isName(t) && len(t.Args) <= r.old.Arity && !understood[t.Span] || len(t.Args) == 0 && strings.Contains(t.Name, r.old.Name+"(")
		})
	}
	for _, goal := range s.naming {
		search(goal, func(t *syntax.Term) bool { return len(t.Args) == 0 && mayBuild(t.Name, r.old.Name) })
	}
	return found
}

// mayBuild reports whether part, which may be a format/2 template, starts or ends name.
func mayBuild(part, name string) bool {
	start, end := part, part
	if first := strings.IndexByte(part, '~'); first >= 0 {
		start, end = part[:first], part[min(len(part), strings.LastIndexByte(part, '~')+2):]
	}
	return len(start) > 1 && strings.HasPrefix(name, start) || len(end) > 1 && strings.HasSuffix(name, end)
}
