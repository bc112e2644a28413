package simulate

import (
	"slices"
	"strings"
	"unicode"

	"github.com/symabs/symabs/frontend"
)

// completions returns the words that the end of a line could be the start of, and where they start.
func (s *Simulator) completions(line string) (start int, words []string) {
	typed := strings.TrimLeft(line, " ")
	verb, _, complete := strings.Cut(typed, " ")
	if !complete {
		for _, word := range startingWith(verb, s.verbs()) {
			words = append(words, word+" ")
		}
		return len(line) - len(verb), words
	}
	if !strings.HasPrefix("print", verb) {
		return 0, nil
	}
	// A name such as P(1).x has brackets of its own, so the longest tail that fits is taken.
	names, inName := s.names(), true
	for i, r := range line + " " {
		if !inName && i > len(line)-len(typed)+len(verb) {
			if words = startingWith(line[i:], names); words != nil {
				return i, words
			}
		}
		inName = r == '_' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r)
	}
	return 0, nil
}

// names lists the variables, clocks and locations as an expression spells them.
func (s *Simulator) names() []string {
	names := []string{"deadlock"}
	add := func(owner string, vars []*frontend.Var) {
		for _, v := range vars {
			if v.Storage != frontend.Channels {
				names = append(names, owner+v.Name)
			}
		}
	}
	add("", s.model.Globals)
	for _, a := range s.model.Agents {
		add(a.Name+".", a.Vars)
		for _, l := range a.Locations {
			names = append(names, a.Name+"."+l.Name)
		}
	}
	return names
}

func startingWith(prefix string, words []string) (found []string) {
	for _, word := range words {
		if strings.HasPrefix(word, prefix) {
			found = append(found, word)
		}
	}
	slices.Sort(found)
	return found
}
