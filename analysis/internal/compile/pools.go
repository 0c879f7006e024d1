package compile

import (
	"hash/maphash"
	"slices"
	"sync"

	"prolog-shlsp/internal/abstract"
)

// Most goals have the same terms and sets of variables as many others, so a linker keeps each once.

// pools holds those parts. They never change once they are in it.
type pools struct {
	mu        sync.Mutex
	terms     pool[term]
	lifetimes pool[Lifetimes]
	passings  pool[Passings]
	siteSets  pool[SiteVariables]
}

// partsPerEntry is how many parts take the room of one entry that Linker.Size counts.
const partsPerEntry = 16

func (p *pools) size() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return (len(p.terms) + len(p.lifetimes) + len(p.passings) + len(p.siteSets)) / partsPerEntry
}

// pool holds values by their hashes.
type pool[T any] map[hash]*T

func (p *pool[T]) keep(h hash, value *T, equal func(a, b *T) bool) *T {
	if old := (*p)[h]; old == nil {
		setEntry((*map[hash]*T)(p), h, value)
	} else if equal(old, value) {
		return old
	}
	return value
}

type hash uint64

func (h hash) with(word uint64) hash {
	h = (h ^ hash(word)) * 0x9e3779b97f4a7c15
	return h ^ h>>32 + 1
}

func (h hash) withSets(sets ...abstract.Set) hash {
	for _, set := range sets {
		h = h.with(uint64(len(set)))
		for _, word := range set {
			h = h.with(word)
		}
	}
	return h
}

// shareTerms replaces the terms of a clause that is not laid out yet.
func (p *pools) shareTerms(head []*term, body *Goal) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.shareExact(head)
	body.each(func(g *Goal) {
		if p.shareExact(g.Terms); g.Site != nil {
			p.shareExact(g.Site.args)
		}
		for _, n := range g.Narrowings {
			for i, t := range n.Terms {
				if t.Kind == abstract.SomeGround {
					n.Terms[i] = p.term(t)
				}
			}
		}
	})
}

// shareExact leaves out the terms that are not known in full. The search for witnesses takes one tree for one term.
func (p *pools) shareExact(terms []*term) {
	for i, t := range terms {
		if t.Exact != nil && isWhole(t.Exact) {
			terms[i] = p.term(t)
		}
	}
}

func isWhole(t *term) bool {
	return t.Kind != abstract.SomeGround && !slices.ContainsFunc(t.Args, func(arg *term) bool { return !isWhole(arg) })
}

func (p *pools) term(t *term) *term {
	if t == nil || t.Kind == abstract.Variable {
		return t
	}
	// A tree that is in the pool has its parts there, and is not written to, since other threads read it.
	if exact := p.term(t.Exact); exact != t.Exact {
		t.Exact = exact
	}
	h := hash(maphash.String(layoutSeed, t.Name)).with(uint64(t.Kind)).with(maphash.Comparable(layoutSeed, t.Exact))
	if t.Shape != nil {
		h = h.with(t.Shape.Hash())
	}
	for i, arg := range t.Args {
		if kept := p.term(arg); kept != arg {
			t.Args[i] = kept
		}
		h = h.with(maphash.Comparable(layoutSeed, t.Args[i]))
	}
	return p.terms.keep(h, t, func(a, b *term) bool {
		return a.Kind == b.Kind && a.Name == b.Name && a.Exact == b.Exact && slices.Equal(a.Args, b.Args) &&
			(a.Shape == b.Shape || a.Shape != nil && b.Shape != nil && a.Shape.Equal(b.Shape))
	})
}

// shareLayout replaces the sets of a body that is laid out.
func (p *pools) shareLayout(body *Goal) {
	p.mu.Lock()
	defer p.mu.Unlock()
	body.each(func(g *Goal) {
		g.Lifetimes = p.lifetimes.keep(hash(0).withSets(g.Fresh, g.Drop, g.Live, g.Operands), g.Lifetimes, (*Lifetimes).equal)
		if s := g.Site; s != nil {
			h := hash(s.Made).with(uint64(s.MadeIfGround)).withSets(s.Variables, s.Unborn)
			s.SiteVariables = p.siteSets.keep(h, s.SiteVariables, (*SiteVariables).equal)
		}
		if g.CallSite != nil && g.Passings != nil {
			h := hash(0).withSets(g.Temporary, g.Spent, g.Finished)
			for _, v := range g.Actuals {
				h = h.with(uint64(v))
			}
			for _, holder := range g.Holders {
				h = h.with(uint64(holder.Variable)<<16 | uint64(holder.Targets))
			}
			g.Passings = p.passings.keep(h, g.Passings, (*Passings).equal)
		}
	})
}

func (a *Lifetimes) equal(b *Lifetimes) bool {
	return slices.Equal(a.Fresh, b.Fresh) && slices.Equal(a.Drop, b.Drop) && slices.Equal(a.Live, b.Live) && slices.Equal(a.Operands, b.Operands)
}

func (a *SiteVariables) equal(b *SiteVariables) bool {
	return a.Made == b.Made && a.MadeIfGround == b.MadeIfGround && slices.Equal(a.Variables, b.Variables) && slices.Equal(a.Unborn, b.Unborn)
}

func (a *Passings) equal(b *Passings) bool {
	return slices.Equal(a.Actuals, b.Actuals) && slices.Equal(a.Holders, b.Holders) &&
		slices.Equal(a.Temporary, b.Temporary) && slices.Equal(a.Spent, b.Spent) && slices.Equal(a.Finished, b.Finished)
}
