package report

import (
	"testing"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
)

// stateOf builds a state over the variables 0 to 3 from groups, in which a repeated variable is not linear.
func stateOf(t *testing.T, groups ...[]int) abstract.State {
	t.Helper()
	domain, err := domains.New("shlin2", domains.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var description abstract.Description
	for _, members := range groups {
		var group abstract.Group
		for i, v := range members {
			if i > 0 && members[i-1] == v {
				group[len(group)-1].Count = abstract.Many
			} else {
				group = append(group, abstract.Occurrence{Var: v, Count: 1})
			}
		}
		description.Groups = append(description.Groups, group)
	}
	return domain.Operators().Build(4, description)
}

func TestASummaryHoldsInEveryState(t *testing.T) {
	s := summary{subjects: positionSubjects([]string{"A", "B", "C", "D"})}
	for _, step := range []struct {
		state abstract.State
		want  string
	}{
		{stateOf(t, []int{1}), "A, C and D are ground; B is linear"},
		{nil, "A, C and D are ground; B is linear"},
		{stateOf(t, []int{2, 3, 3}), "A is ground; B and C are linear; D may be any term; C may share with D"},
		{stateOf(t), "A is ground; B and C are linear; D may be any term; C may share with D"},
	} {
		s.add(step.state, abstract.Range(0, 4))
		if got := s.sentence().String(); got != step.want {
			t.Errorf("got %q, want %q", got, step.want)
		}
	}
}

func TestNothingIsClaimedOfAVariableThatIsNotKnown(t *testing.T) {
	s := summary{subjects: positionSubjects([]string{"A", "B", "C"})}
	s.add(stateOf(t, []int{1}), abstract.SetOf(0, 1))
	if got, want := s.sentence().String(), "A is ground; B is linear; C may be any term; B may share with C"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATermIsLinearOnlyIfItsOpenVariablesAreApart(t *testing.T) {
	sentence, err := syntax.ReadTerm("t(f(G,A,B,C), f(G,G,A), f(A,A), f(B,C), f(A,B), f(G))", syntax.NewOptions(syntax.SWI))
	if err != nil {
		t.Fatal(err)
	}
	var s summary
	for _, arg := range sentence.Term.Args[1:] {
		s.subjects = append(s.subjects, termSubject(nil, arg))
	}
	s.add(stateOf(t, []int{1}, []int{2, 3}), abstract.Range(0, 4))
	for i, want := range []string{linearWord, anyWord, anyWord, linearWord, groundWord} {
		if got := s.traits[i].word(); got != want {
			t.Errorf("%s is %s, want %s", sentence.Term.Args[i+1], got, want)
		}
	}
	if s.traits[1].mayShare.Has(2) || !s.traits[2].mayShare.Has(3) {
		t.Errorf("wrong sharing: %v", s.traits)
	}
}
