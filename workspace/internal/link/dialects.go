package link

import (
	"cmp"
	"path/filepath"
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/outline"
)

var onlySWI = dialect.Of(syntax.SWI)

// evidence is what a file, with all that it is sure to load, says of its system.
type evidence struct {
	// possible holds the systems that have all that it uses, and hinted those that something in it points to.
	possible, hinted dialect.Set
}

// ballot counts the files under one folder.
type ballot struct {
	files, voters int
	votes         map[syntax.Dialect]int
	// sure holds the dialects for which a file has more than a hint.
	sure dialect.Set
}

// guesser chooses the dialect of each file.
type guesser struct {
	// nearby lists the files whose signs count: those of the workspace, and the neighbours of a file named alone.
	nearby   []string
	evidence map[string]evidence
	// defined holds the telling names that the project defines for itself.
	defined map[string]bool
	ballots map[string]*ballot
}

// dialectOf returns the dialect of a module that is loaded from a file of that dialect, or of a file that nothing loads.
func (l *linker) dialectOf(source *disk.Source, otherwise syntax.Dialect, isFirst bool) syntax.Dialect {
	if declared := source.Outline.Declared; declared != 0 {
		return declared.Likeliest()
	}
	// Several of the other dialects have the same libraries, so a choice of one of them stands.
	if l.Dialect != syntax.SWI || l.libraryName(source.Path) != "" {
		return otherwise
	}
	own := l.evidenceOf(source.Path)
	switch {
	case !isFirst && own.possible.Has(otherwise):
		return otherwise
	case own.possible == onlySWI, own.possible.Has(syntax.SWI) && (own.hinted.Has(syntax.SWI) || l.DialectChosen):
		return syntax.SWI
	}
	for _, folder := range l.foldersAbove(source.Path) {
		if winner, ok := l.ballots[folder].winner(own); ok {
			return winner
		}
	}
	return own.possible.Likeliest()
}

// winner returns the dialect that two in three of the files with a sign allow. One stray file must not
// change its neighbours, so a file with no sign of its own only follows a quarter of all files.
func (b *ballot) winner(own evidence) (syntax.Dialect, bool) {
	if b == nil {
		return 0, false
	}
	best := own.possible.Likeliest()
	for d := range own.possible.Members() {
		if b.votes[d] > b.votes[best] {
			best = d
		}
	}
	votes := b.votes[best]
	switch {
	case votes == 0:
		return best, false
	case best == syntax.SWI || !own.possible.Has(syntax.SWI):
		return best, best == syntax.SWI || votes > 1
	}
	return best, 3*votes >= 2*b.voters && (b.sure.Has(best) || votes > 2) && (own.hinted.Has(best) || 4*votes >= b.files)
}

// foldersAbove lists the folders that a file lies in, from the nearest to the top of its project.
func (l *linker) foldersAbove(path string) (folders []string) {
	for folder := filepath.Dir(path); filepath.IsAbs(folder) && filepath.Dir(folder) != folder; folder = filepath.Dir(folder) {
		if folders = append(folders, folder); l.isTop(folder) {
			break
		}
	}
	return folders
}

// countVotes lets each nearby file vote in the folders that it lies in.
func (l *linker) countVotes() {
	l.evidence, l.defined, l.ballots = map[string]evidence{}, map[string]bool{}, map[string]*ballot{}
	if l.Dialect != syntax.SWI {
		return
	}
	for _, path := range l.nearby {
		for _, name := range l.source(path).Outline.Defines {
			l.defined[name] = true
		}
	}
	if !slices.ContainsFunc(l.nearby, func(path string) bool { return l.evidenceOf(path).choice()&^onlySWI != 0 }) {
		return
	}
	for _, path := range l.nearby {
		if source := l.source(path); source.Refusal != "" || source.Foreign {
			continue
		}
		own := l.evidenceOf(path)
		for _, folder := range l.foldersAbove(path) {
			if l.ballots[folder] == nil {
				l.ballots[folder] = &ballot{votes: map[syntax.Dialect]int{}}
			}
			l.ballots[folder].add(own)
		}
	}
}

// choice returns the dialects that a file votes for.
func (e evidence) choice() dialect.Set {
	switch {
	case e.possible == onlySWI || !e.possible.Has(syntax.SWI):
		return e.possible
	case e.hinted.Has(syntax.SWI):
		return onlySWI
	}
	return e.hinted & e.possible
}

func (b *ballot) add(file evidence) {
	b.files++
	if file.choice() != 0 {
		b.voters++
	}
	for d := range file.choice().Members() {
		b.votes[d]++
	}
	if !file.possible.Has(syntax.SWI) {
		b.sure |= file.possible
	}
}

func (l *linker) evidenceOf(path string) evidence {
	if known, ok := l.evidence[path]; ok {
		return known
	}
	signs := l.source(path).Outline
	if signs.Declared != 0 {
		return evidence{possible: signs.Declared}
	}
	own := evidence{dialect.All &^ signs.Excluded, signs.Hinted}
	if filepath.Base(path) == "pack.pl" || l.libraryName(path) != "" {
		return evidence{possible: onlySWI}
	}
	for _, call := range signs.Calls {
		if !l.defined[call.Name] {
			own.possible &= call.Dialects
		}
	}
	l.evidence[path] = evidence{possible: dialect.All} // what a cycle of loads sees
	loaded := dialect.All
	for i := range signs.Steps {
		step := &signs.Steps[i]
		if step.Emulation {
			own.possible = onlySWI
		}
		// What follows may be chosen for one of several systems.
		if step.Kind == outline.If || step.Emulation {
			break
		}
		if step.Kind != outline.Load || step.Branch {
			continue
		}
		if found := l.find(path, step.Spec); found.path != "" && l.libraryName(found.path) == "" {
			inner := l.evidenceOf(found.path)
			loaded, own.hinted = loaded&inner.possible, own.hinted|inner.hinted
		} else {
			own.possible &= l.systemsWith(step.Spec) & l.systemsExporting(step.Loading)
		}
	}
	switch {
	case own.possible == 0:
		own.possible = onlySWI
	case own.possible&loaded != 0:
		own.possible &= loaded
	}
	if rest := own.possible &^ signs.Unlikely; rest != 0 {
		own.possible = rest
	}
	l.evidence[path] = own
	return own
}

// systemsExporting returns the systems whose library has a name of an import list that SWI-Prolog's lacks, or else all.
func (l *linker) systemsExporting(how outline.Loading) (systems dialect.Set) {
	if how.Filter == nil || how.Spec.Alias != "library" {
		return dialect.All
	}
	for d := range dialect.WithLibrary(how.Spec.Path).Members() {
		own := l.Library.Header(how.Spec.Path)
		exports, _ := dialect.Exports(d, how.Spec.Path)
		for _, key := range how.Filter.Names {
			if own != nil && slices.Contains(exports, key) && !own.HasName(key.Name) {
				systems |= dialect.Of(d)
			}
		}
	}
	return cmp.Or(systems, dialect.All)
}

// systemsWith returns the systems that may have a file which the project lacks.
func (l *linker) systemsWith(spec outline.Spec) dialect.Set {
	switch {
	case spec.Alias == "engine":
		return dialect.Of(syntax.Ciao)
	case spec.Alias != "library":
		return dialect.All
	}
	systems := dialect.WithLibrary(spec.Path)
	switch {
	case l.Library.IsOwn(spec.Path), dialect.IsPack(spec.Path):
		return systems | onlySWI
	case systems == 0:
		return dialect.All
	}
	return systems
}
