// Package disguise shuffles a benchmark model, to show that speed comes from its structure and not
// from the way in which it was written down.
//
// The result has the same states, up to a renaming, and the same verdicts. Declarations,
// templates, locations, edges and the system line are in another order; every name is new but
// those of properties and abstractions; and instances and array cells are permuted through
// constant tables, so that neighbours no longer have neighbouring numbers.
//
// It is made for the benchmark families. In particular, the receivers of a broadcast must not
// depend on their order, and abstractions must name whole arrays and templates.
package disguise

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/symabs/symabs/frontend"
)

type shuffler struct {
	*rand.Rand
	model  *frontend.Model
	tables tokens // declarations of the permutations
}

// Text shuffles the text of a model. The same seed gives the same result.
func Text(text string, seed uint64) (string, error) {
	m, err := frontend.Parse([]frontend.File{{Name: "model.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		return "", err
	}
	s := &shuffler{Rand: rand.New(rand.NewPCG(seed, 0)), model: m}
	all := s.permuteInstances(s.permuteCells(lex(text)))
	items := slices.Concat(s.tables, all).items()
	system := slices.IndexFunc(items, func(item tokens) bool { return item.at(0) == "system" })
	for i, item := range items[:system] {
		if item.at(0) == "process" {
			items[i] = s.template(item)
		}
	}
	if items[system].find("<") < 0 {
		items[system] = s.list(items[system])
	}
	return s.rename(slices.Concat(s.declarations(items[:system]), slices.Concat(items[system:]...))).String(), nil
}

// declarations returns items in a random order in which each follows those that it uses.
func (s *shuffler) declarations(items []tokens) tokens {
	declarer := map[string]int{}
	for i, item := range slices.Backward(items) {
		for _, name := range item.declared() {
			declarer[name] = i
		}
	}
	var out tokens
	placed := make([]bool, len(items))
	var place func(int)
	place = func(i int) {
		if placed[i] {
			return
		}
		placed[i] = true
		for _, k := range s.Perm(len(items[i])) {
			if j, ok := declarer[items[i][k].text]; ok && j < i {
				place(j)
			}
		}
		out = append(out, items[i]...)
	}
	for _, i := range s.Perm(len(items)) {
		place(i)
	}
	return out
}

func (s *shuffler) template(t tokens) tokens {
	open := t.find("{")
	items := t[open+1 : len(t)-1].items()
	state := slices.IndexFunc(items, func(item tokens) bool { return item.at(0) == "state" })
	out := slices.Concat(t[:open+1], s.declarations(items[:state]))
	for _, item := range items[state:] {
		out = append(out, s.list(item)...)
	}
	return append(out, t[len(t)-1])
}

// list shuffles the parts of an item of the form `keyword a, b, c;`.
func (s *shuffler) list(item tokens) tokens {
	parts := item[1 : len(item)-1].list()
	for i, part := range parts {
		if part.at(0) == "->" { // an edge that borrows its source from the one before
			parts[i] = slices.Concat(parts[i-1][:1], part)
		}
	}
	out := tokens{item[0]}
	for _, i := range s.Perm(len(parts)) {
		out = slices.Concat(out, parts[i], lex(","))
	}
	out[len(out)-1].text = ";"
	return out
}

func (s *shuffler) rename(all tokens) tokens {
	names, numbers := map[string]string{}, s.Perm(len(all))
	for i, t := range all {
		if !t.isName() || all.at(i-1) == "property" || all.at(i-1) == "abstraction" {
			continue
		}
		if names[t.text] == "" {
			names[t.text] = fmt.Sprintf("%c%d", 'a'+s.IntN(26), numbers[len(names)])
		}
		all[i].text = names[t.text]
	}
	return all
}
