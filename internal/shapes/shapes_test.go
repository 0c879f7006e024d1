package shapes

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

var testFunctors = []struct {
	name  string
	arity int
}{{"f", 1}, {"g", 2}, {syntax.ListCell, 2}, {syntax.ListCell, 2}}

func randomTerm(r *rand.Rand, depth int) *syntax.Term {
	switch n := r.IntN(4 + 3*depth); n {
	case 0:
		return &syntax.Term{Kind: []syntax.Kind{syntax.Variable, syntax.Float}[r.IntN(2)], Name: "X"}
	case 1:
		return &syntax.Term{Kind: syntax.Atom, Name: []string{"a", "b"}[r.IntN(2)]}
	case 2:
		return &syntax.Term{Kind: syntax.Atom, Name: syntax.EmptyList}
	case 3:
		return &syntax.Term{Kind: syntax.Integer, Name: strconv.Itoa(r.IntN(2))}
	}
	f := testFunctors[r.IntN(len(testFunctors))]
	t := &syntax.Term{Kind: syntax.Compound, Name: f.name}
	for range f.arity {
		t.Args = append(t.Args, randomTerm(r, depth-1))
	}
	return t
}

func randomDetail(r *rand.Rand) Detail {
	return Detail{Depth: r.IntN(5), GroundDepth: r.IntN(4), Atoms: r.IntN(3), Functors: r.IntN(3), OnlyOpen: r.IntN(3) == 0}
}

func randomShape(r *rand.Rand, depth int) *Shape {
	switch r.IntN(2 + 2*min(depth, 3)) {
	case 0:
		return []*Shape{Any, Bound, Ground, Ground, Of(Atoms), Of(Integers), Of(GroundCompounds), Nil}[r.IntN(8)]
	case 1:
		return OfTerm(randomTerm(r, 2))
	case 2:
		return List(randomShape(r, depth-1))
	case 3:
		return Compound("g", randomShape(r, depth-1), randomShape(r, depth-1))
	case 4, 5:
		return Join(randomShape(r, depth-1), randomShape(r, depth-1))
	}
	return Fold(Join(randomShape(r, depth-1), randomShape(r, depth-1)), randomDetail(r))
}

// fits is the definition of membership, written out.
func fits(s *Shape, t *syntax.Term) bool {
	ground := true
	t.Walk(func(part *syntax.Term) bool { ground = ground && part.Kind != syntax.Variable; return true })
	class := map[syntax.Kind]Kinds{syntax.Variable: variables, syntax.Atom: Atoms, syntax.Integer: Integers, syntax.Float: Floats, syntax.Compound: openCompounds}[t.Kind]
	if t.Is(syntax.EmptyList, 0) {
		class = Blobs
	} else if t.Kind == syntax.Compound && ground {
		class = GroundCompounds
	}
	return s.kinds&class != 0 || slices.Contains(s.constants, Constant{class, t.Name}) ||
		slices.ContainsFunc(s.functors, func(f Functor) bool { return f.Name == t.Name && slices.EqualFunc(f.Fields, t.Args, fits) })
}

// member draws a term that is mostly in s, since random terms seldom are.
func member(r *rand.Rand, s *Shape, depth int) *syntax.Term {
	switch n := r.IntN(len(s.functors) + len(s.constants) + 1); {
	case n < len(s.functors) && depth > 0:
		t := &syntax.Term{Kind: syntax.Compound, Name: s.functors[n].Name}
		for _, field := range s.functors[n].Fields {
			t.Args = append(t.Args, member(r, field, depth-1))
		}
		return t
	case s.kinds == 0 && len(s.constants) > 0:
		c := s.constants[r.IntN(len(s.constants))]
		if c.Kind == Integers {
			return &syntax.Term{Kind: syntax.Integer, Name: c.Name}
		}
		return &syntax.Term{Kind: syntax.Atom, Name: c.Name}
	}
	return randomTerm(r, r.IntN(2))
}

func TestOperatorsAgreeWithMembership(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	inBoth := 0
	for round := range 5000 {
		a, b := randomShape(r, 4), randomShape(r, 4)
		met, joined, folded := Meet(a, b), Join(a, b), Fold(a, randomDetail(r))
		for i := range 40 {
			term := member(r, []*Shape{a, b, met, joined}[i%4], 6)
			inA, inB := fits(a, term), fits(b, term)
			if inA && inB {
				inBoth++
			}
			for law, holds := range map[string]bool{
				"Holds is membership":       a.Holds(term) == inA && joined.Holds(term) == fits(joined, term),
				"Meet is intersection":      fits(met, term) == (inA && inB),
				"a member may unify":        a.MayUnify(term) || !inA,
				"MayUnify is as sharp":      !a.MayUnify(term) || !Meet(a, OfTerm(term)).IsNone(),
				"Join holds both":           fits(joined, term) || !inA && !inB,
				"Fold holds its argument":   fits(folded, term) || !inA,
				"Includes is inclusion":     !Includes(a, b) || inA || !inB,
				"a ground shape is ground":  !a.IsGround() || !inA || fits(Ground, term),
				"a term is in its shape":    fits(OfTerm(term), term) && fits(Extend(a, term), term),
				"Element holds the first":   !inA || !term.Is(syntax.ListCell, 2) || fits(a.Element(), term.Args[0]),
				"IsList holds proper lists": !inA || !a.IsList() || fits(List(Any), term),
			} {
				if !holds {
					t.Fatalf("round %d, %v: not so that %s", round, term, law)
				}
			}
		}
		for law, holds := range map[string]bool{
			"equal shapes have one hash": a.Equal(b) == (Includes(a, b) && Includes(b, a)),
			"results are minimal":        finish(joiner{}.join(union{}.with(met).with(a).with(a))).Equal(a),
			"Join is an upper bound":     Includes(joined, a) && Includes(joined, b),
			"Meet is a lower bound":      Includes(a, met) && Includes(b, met),
			"Meet is symmetric":          met.Equal(Meet(b, a)),
			"Fold is an upper bound":     Includes(folded, a),
		} {
			if !holds {
				t.Fatalf("round %d: not so that %s", round, law)
			}
		}
	}
	if inBoth < 10_000 {
		t.Errorf("only %d terms were in both shapes", inBoth)
	}
}

func TestFoldingEndsEveryChain(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range 500 {
		f, other, detail := testFunctors[r.IntN(3)], randomShape(r, 3), randomDetail(r)
		s, position := OfTerm(randomTerm(r, 2)), r.IntN(f.arity)
		for steps := 0; ; steps++ {
			fields := slices.Repeat([]*Shape{other}, f.arity)
			fields[position] = s
			grown := Compound(f.name, fields...)
			if Includes(s, grown) {
				break
			}
			if s = Fold(Join(s, grown), detail); steps > 12 {
				t.Fatalf("round %d still grows", round)
			}
		}
	}
}

func TestFoldFindsListsAndTrees(t *testing.T) {
	entry := Compound("-", Of(Atoms), Any)
	if got := Fold(Compound(syntax.ListCell, entry, Nil), Fine); !got.Equal(List(entry)) {
		t.Error("[Atom-_] is not folded into a list of such pairs")
	}
	if rows := List(List(Of(Integers))); !Fold(rows, Fine).Equal(rows) {
		t.Error("a list of lists is folded into its elements")
	}
	node := func(below *Shape) *Shape { return Join(Atom("nil"), Compound("t", below, entry, below)) }
	if tree := Fold(node(node(Atom("nil"))), Fine); !node(tree).Equal(tree) {
		t.Error("two levels of a tree are not folded into a recursive shape")
	}
}
