package models

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

// A model with no line in the catalogue would never be used, and a syntax error would lose a clause unseen.
func TestEveryClauseReadsAndHasALine(t *testing.T) {
	reader, clauses := syntax.NewReader(Source(), syntax.NewOptions(syntax.SWI)), 0
	for sentence := reader.Next(); sentence != nil; sentence = reader.Next() {
		clauses++
		head := sentence.Term
		if head.Is(":-", 2) {
			head = head.Args[0]
		}
		if !strings.HasPrefix(head.Name, "$") && builtins.Lookup(head.Name, len(head.Args)) == nil {
			t.Errorf("%s/%d has no line in the catalogue", head.Name, len(head.Args))
		}
	}
	if len(reader.Errors()) > 0 || clauses == 0 {
		t.Errorf("%d clauses, with the errors %v", clauses, reader.Errors())
	}
}
