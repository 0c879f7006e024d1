package index

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/spelling"
)

// Repair is a change that may mend a finding. Its Edits are by path.
type Repair struct {
	Title string
	Edits map[string][]diagnostic.Edit
}

// repairer gathers the repairs of one finding.
type repairer struct {
	*Index
	*scan
	span    syntax.Span
	repairs []Repair
}

// repairsByCode holds the repairs that take a search, and so are not made with each finding.
var repairsByCode = map[string]func(*repairer){
	"unknown-predicate":  (*repairer).unknownPredicate,
	"static-predicate":   func(r *repairer) { r.declare("dynamic", stored) },
	"discontiguous":      func(r *repairer) { r.declare("discontiguous", defined) },
	"undefined-export":   (*repairer).unexportedImport,
	"missing-file":       (*repairer).missingFile,
	"singleton-variable": (*repairer).singleton,
}

// Repairs lists what may mend a finding at a span of a file, the likeliest first.
func (ix *Index) Repairs(path, code string, span syntax.Span) []Repair {
	r := &repairer{Index: ix, scan: ix.scan(path), span: span}
	if repair := repairsByCode[code]; repair != nil {
		repair(r)
	}
	return r.repairs
}

// Exporting offers to export the predicate whose head is at offset.
func (ix *Index) Exporting(path string, offset int) []Repair {
	r := &repairer{Index: ix, scan: ix.scan(path)}
	for _, ref := range r.at(offset) {
		if p := ix.predicate(ref.Symbol); ref.role == defined && p != nil && slices.Contains(ix.baseModules(path), p.Module) {
			r.export(p, origin{path: path}, nil)
		}
	}
	return r.repairs
}

func (r *repairer) offer(title string, edits ...diagnostic.Edit) {
	r.repairs = append(r.repairs, Repair{title, map[string][]diagnostic.Edit{r.file.Path: edits}})
}

// reference returns the first name in the finding that is wanted.
func (r *repairer) reference(wanted func(reference) bool) (reference, bool) {
	found := r.within(r.span)
	if i := slices.IndexFunc(found, wanted); i >= 0 {
		return found[i], true
	}
	return reference{}, false
}

func (r *repairer) declare(declaration string, as role) {
	if ref, found := r.reference(func(ref reference) bool { return ref.role == as && ref.Module != "" }); found {
		r.declareAt(declaration, ref)
	}
}

// declareAt declares a predicate in the file that starts its clauses, or in this one if it has none.
func (r *repairer) declareAt(declaration string, ref reference) {
	file, offset, p := r.file, ref.Start, r.predicate(ref.Symbol)
	if p != nil && r.program.File(p.Path) != nil {
		file, offset = r.program.File(p.Path), p.Span.Start
	}
	indicator := writeIndicator(file, ref.Key, p)
	if home := r.moduleAt(file, int(offset)); home != ref.Module {
		module := r.program.Module(ref.Module)
		if module == nil {
			return
		}
		indicator = syntax.QuoteAtom(module.Name) + ":" + indicator
	}
	goal := declaration + "(" + indicator + ")"
	if isOperator(file, declaration) && indicator[0] != '(' {
		goal = declaration + " " + indicator
	}
	r.repairs = append(r.repairs, Repair{"Declare " + indicator + " " + declaration, map[string][]diagnostic.Edit{file.Path: r.adding(file, offset, goal, false)}})
}

func (r *repairer) isUndefined(ref reference) bool {
	if ref.Module == "" {
		return ref.Library != "" && ref.term.Name == ref.Name && !r.sees(r.file, ref.from, ref.Key)
	}
	p := r.predicate(ref.Symbol)
	return p == nil || len(p.Clauses) == 0 && !p.Dynamic
}

func (r *repairer) unknownPredicate() {
	ref, found := r.reference(func(ref reference) bool { return ref.role == called && r.isUndefined(ref) })
	if !found {
		return
	}
	if ref.from == r.moduleAt(r.file, int(ref.Start)) {
		r.bringIn(ref)
	}
	var names []string
	r.eachKnown(r.file, ref.from, "", func(one known) {
		if one.Arity == ref.Arity && spelling.Nearest(ref.Name, []string{one.Name}) != nil && one.visible() {
			names = append(names, one.Name)
		}
	})
	for _, name := range spelling.Nearest(ref.Name, names) {
		var edits []diagnostic.Edit
		// One finding stands for all the calls in a file.
		for _, other := range r.references {
			if other.Symbol == ref.Symbol && other.role == called && !other.isOperator(r.file.Text) {
				edits = append(edits, diagnostic.Edit{Span: other.Span, Text: syntax.QuoteAtom(name)})
			}
		}
		if edits != nil {
			r.offer("Change to "+syntax.QuoteAtom(name), slices.Compact(edits)...)
		}
	}
	if ref.Module != "" {
		r.declareAt("dynamic", ref)
	}
}

// mostOrigins bounds the places offered for one name. Every exercise in a folder may have its own main/0.
const mostOrigins = 5

// bringIn offers each file and library that has the predicate.
func (r *repairer) bringIn(ref reference) {
	importFrom := func(from origin) {
		// A library has the title that the finding's own fix has, which this one then replaces.
		title := from.spec(r.Index, r.file)
		if from.library == "" {
			title = writeIndicator(r.file, ref.Key, r.definitionIn(from, ref.Key)) + " from " + title
		}
		r.offer("Import "+title, r.importing(r.file, ref.Start, from, ref.Key)...)
	}
	var hidden []*program.Predicate
	for _, module := range r.program.Modules() {
		if p := module.ByKey[ref.Key]; p == nil || module.ID == ref.from || r.isUndefined(reference{Symbol: symbolOf(p)}) {
			continue
		} else if !p.Exported {
			hidden = append(hidden, p)
		} else if from, ok := r.originOf(module, r.file); ok && len(r.repairs) < mostOrigins {
			importFrom(from)
		}
	}
	for _, from := range r.librariesWith(ref.Key, r.file) {
		importFrom(from)
	}
	for _, p := range hidden[:min(len(hidden), mostOrigins)] {
		module := r.program.Module(p.Module)
		if from, ok := r.originOf(module, r.file); ok {
			var edits []diagnostic.Edit
			if !slices.ContainsFunc(r.loads, func(load program.Load) bool { return from.isNamedBy(load) && importList(load) == nil }) {
				edits = r.importing(r.file, ref.Start, from, ref.Key)
			}
			r.export(p, from, edits)
		} else if module.Name == "user" && p.Path != r.file.Path && filepath.IsAbs(p.Path) && filepath.IsAbs(r.file.Path) {
			spec := origin{path: p.Path}.spec(r.Index, r.file)
			r.offer("Load "+spec, r.adding(r.file, ref.Start, "ensure_loaded("+spec+")", true)...)
		}
	}
}

// export offers to add p to the export list of its module's file, with further edits in this one.
func (r *repairer) export(p *program.Predicate, from origin, here []diagnostic.Edit) {
	file := r.program.File(from.path)
	if file == nil || p.Exported || exportList(file) == nil {
		return
	}
	indicator := writeIndicator(file, p.Key, p)
	repair := Repair{"Export " + indicator, map[string][]diagnostic.Edit{file.Path: appending(file, exportList(file), indicator)}}
	if file != r.file {
		repair.Title += " from " + filepath.Base(file.Path)
	}
	if here != nil {
		repair.Title, repair.Edits[r.file.Path] = repair.Title+", and import it", here
	}
	r.repairs = append(r.repairs, repair)
}

// unexportedImport offers to export what an import list asks for.
func (r *repairer) unexportedImport() {
	for _, load := range r.loads {
		list := importList(load)
		if list == nil || !list.Contains(int(r.span.Start)) {
			continue
		}
		if ref, found := r.reference(func(ref reference) bool { return r.predicate(ref.Symbol) != nil }); found {
			r.export(r.predicate(ref.Symbol), origin{path: load.Path}, nil)
		}
	}
}

func (r *repairer) missingFile() {
	for _, load := range r.loads {
		if load.Path != "" || load.Library != "" || load.Spec.End <= r.span.Start || load.Spec.Start >= r.span.End {
			continue
		}
		name := strings.TrimSuffix(load.Name, usualEnding)
		within, base := path.Split(name)
		// The name may be misspelt, or lack its folder, or its alias, or have one too many.
		for _, alias := range slices.Compact([]string{load.Alias, "", "library"}) {
			names := slices.DeleteFunc(r.loadableNames(r.file, alias, within), func(other string) bool { return strings.HasSuffix(other, "/") })
			meant := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return path.Base(other) != base || strings.HasPrefix(other, "dialect/") })
			if alias == load.Alias {
				meant = append(meant, spelling.Nearest(name, names)...)
			}
			for _, other := range meant[:min(len(meant), mostOrigins)] {
				spec := writeName(r.file, other, alias != "")
				if alias != "" {
					spec = syntax.QuoteAtom(alias) + "(" + spec + ")"
				}
				r.offer("Change to "+spec, diagnostic.Edit{Span: load.Spec.Span, Text: spec})
			}
		}
	}
}

func (r *repairer) singleton() {
	sentence := sentenceAt(r.file, int(r.span.Start))
	if name := r.file.Text[r.span.Start:r.span.End]; sentence != nil && slices.Contains(sentence.Variables, name) {
		for _, other := range spelling.Nearest(name, sentence.Variables) {
			r.offer("Change to "+other, diagnostic.Edit{Span: r.span, Text: other})
		}
	}
}
