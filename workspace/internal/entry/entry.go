// Package entry reads `GOAL` and `GOAL with GROUPS`.
package entry

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/terms"
)

// Read reads the entry in a part of text. The entry has no Module yet, and its clause no Path.
func Read(text string, part syntax.Span, options syntax.Options) (program.Entry, error) {
	goalPart, groupsPart, hasGroups := split(text, part, options)
	if strings.TrimSpace(text[goalPart.Start:goalPart.End]) == "" {
		return program.Entry{}, errors.New("it has no goal")
	}
	sentence, err := syntax.ReadTermIn(text, goalPart, options)
	if err != nil {
		return program.Entry{}, err
	}
	clause := &program.Clause{Source: sentence, Body: sentence.Term, Variables: slices.Clip(sentence.Variables)}
	if goal := terms.Directive(clause.Body); goal != nil {
		clause.Body = goal
	}
	if _, goal := terms.Unqualify("", clause.Body); !goal.Callable() {
		return program.Entry{}, fmt.Errorf("%s is not a goal", goal)
	} else if err := notationError(goal); err != nil {
		return program.Entry{}, err
	}
	if sentence.Functional {
		noMeta := func(string, *syntax.Term) []string { return nil }
		clause.Body = grammar.Dicts(terms.Make(clause.Body, ":-", clause.Body), noMeta, grammar.Variables(&clause.Variables)).Args[0]
	}
	goalText := strings.TrimSpace(text[goalPart.Start:goalPart.End])
	if int(sentence.Term.End) < int(goalPart.End) {
		goalText = strings.TrimSpace(strings.TrimSuffix(goalText, "."))
	}
	entry := program.Entry{Text: goalText, Clause: clause, HasGroups: hasGroups}
	sum := digest.Sum(digest.Clause(clause))
	if hasGroups {
		groups, err := syntax.ReadTermIn(text, groupsPart, syntax.Options{})
		if err != nil {
			return program.Entry{}, errGroups
		}
		if entry.Groups, err = readGroups(groups.Term, clause); err != nil {
			return program.Entry{}, err
		}
		for i, group := range entry.Groups {
			for variable, count := range group {
				sum += digest.Sum(i).Int(variable).Int(count)
			}
		}
		sum = sum.Int(len(entry.Groups))
	}
	clause.Hash = uint64(sum)
	return entry, nil
}

// split finds the last `with` that stands outside all brackets and follows a term.
func split(text string, part syntax.Span, options syntax.Options) (goal, groups syntax.Span, hasGroups bool) {
	goal = part
	depth, afterTerm, pending := 0, false, syntax.Span{}
	for token := range syntax.Tokens(text[part.Start:part.End], options) {
		isPunctuation := token.Kind == syntax.TokenPunctuation
		if pending.End > 0 && isPunctuation && token.Name == "[" {
			goal.End, groups, hasGroups = part.Start+pending.Start, syntax.Span{Start: part.Start + pending.End, End: part.End}, true
		}
		if pending = (syntax.Span{}); depth == 0 && afterTerm && token.Kind == syntax.TokenName && token.Name == "with" && token.Flags == 0 {
			pending = token.Span
		}
		if isPunctuation && strings.Contains("([{", token.Name) {
			depth++
		} else if isPunctuation && strings.Contains(")]}", token.Name) {
			depth--
		}
		afterTerm = true
	}
	return goal, groups, hasGroups
}

var errGroups = errors.New("after `with`, give a list of groups of variables, such as [[X,Y^inf],[X^2]]")

// readGroups adds the variables that only the groups name to the clause.
func readGroups(list *syntax.Term, clause *program.Clause) (groups []map[int]int, err error) {
	written, ok := terms.List(list)
	if !ok {
		return nil, errGroups
	}
	for _, members := range written {
		occurrences, ok := terms.List(members)
		if !ok {
			return nil, errGroups
		}
		group := map[int]int{}
		for _, occurrence := range occurrences {
			variable, count, err := readOccurrence(occurrence)
			if err != nil {
				return nil, err
			}
			number := slices.Index(clause.Variables, variable.Name)
			if number < 0 || variable.Name == "_" {
				number, clause.Variables = len(clause.Variables), append(clause.Variables, variable.Name)
			}
			if _, repeated := group[number]; repeated {
				return nil, fmt.Errorf("%s stands twice in one group; write %[1]s^2", variable.Name)
			}
			group[number] = count
		}
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	return groups, nil
}

func readOccurrence(t *syntax.Term) (variable *syntax.Term, count int, err error) {
	variable, count = t, 1
	if t.Is("^", 2) {
		variable = t.Args[0]
		var ok bool
		if count, ok = terms.Int(t.Args[1]); (!ok || count == 0) && !t.Args[1].Is("inf", 0) {
			return nil, 0, fmt.Errorf("the count in %s must be inf, or a whole number from 1 to 65535", t)
		}
	}
	if variable.Kind != syntax.Variable {
		return nil, 0, errGroups
	}
	return variable, count, nil
}
