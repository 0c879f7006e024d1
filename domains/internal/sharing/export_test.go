package sharing

import "prolog-shlsp/internal/abstract"

// Clique is a clique with its generators, which Describe does not show.
type Clique struct {
	Generators []abstract.Set
	Many       abstract.Set
}

// Parts returns the groups and cliques of s as they are stored.
func Parts(s abstract.State) ([]abstract.Group, []Clique) {
	return s.(interface {
		parts() ([]abstract.Group, []Clique)
	}).parts()
}

func (s *state[W, C]) parts() (groups []abstract.Group, cliques []Clique) {
	for _, g := range s.groups {
		groups = append(groups, g.describe())
	}
	for _, c := range s.cliques {
		exported := Clique{Many: c.many.set()}
		for _, generator := range c.generators {
			exported.Generators = append(exported.Generators, generator.set())
		}
		cliques = append(cliques, exported)
	}
	return groups, cliques
}
