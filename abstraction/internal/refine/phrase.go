package refine

// This file names sets of cells as briefly as the language allows: by whole variables, by templates,
// and by ranges of indices.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// A phrase is a text for each choice of some indices. The character with code k+1 stands for the k-th.
type phrase struct {
	text  string
	spans []span
}

type span struct{ lo, hi int }

var index = regexp.MustCompile(`([\[(,])(-?\d+)`)

func mark(k int) string { return string(rune(k + 1)) }

// phraseOf takes the indices out of the name of a cell or an agent.
func phraseOf(name string) (p phrase) {
	const mostMarks = 8
	p.text = index.ReplaceAllStringFunc(name, func(found string) string {
		n, err := strconv.Atoi(found[1:])
		if err != nil || len(p.spans) == mostMarks {
			return found
		}
		p.spans = append(p.spans, span{n, n})
		return found[:1] + mark(len(p.spans)-1)
	})
	return p
}

// fold joins the phrases that differ only in one index, where its values follow one another.
func fold(phrases []phrase) []phrase {
	most := 0
	for _, p := range phrases {
		most = max(most, len(p.spans))
	}
	for k := most - 1; k >= 0; k-- {
		var folded []phrase
		last := map[string]int{}
		for _, p := range phrases {
			if k < len(p.spans) {
				key := fmt.Sprint(p.text, p.spans[:k], p.spans[k+1:])
				if i, ok := last[key]; ok && folded[i].spans[k].hi+1 == p.spans[k].lo {
					folded[i].spans[k].hi = p.spans[k].hi
					continue
				}
				last[key] = len(folded)
			}
			folded = append(folded, phrase{p.text, slices.Clone(p.spans)})
		}
		phrases = folded
	}
	return phrases
}

var word = regexp.MustCompile(`\w+`)

// spell returns the text with a letter for each index that has several values, and the heads that bind those.
func (p phrase) spell() (heads, text string) {
	text, taken, letter := p.text, word.FindAllString(p.text, -1), 'i'
	for k, s := range p.spans {
		name := strconv.Itoa(s.lo)
		if s.lo < s.hi {
			for name = string(letter); slices.Contains(taken, name); {
				name += string(letter)
			}
			heads, letter = heads+fmt.Sprintf("forall (%s : int[%d,%d]) ", name, s.lo, s.hi), letter+1
		}
		text = strings.ReplaceAll(text, mark(k), name)
	}
	return heads, text
}

// sketch returns the text with the span of each index in its place.
func (p phrase) sketch() string {
	text := p.text
	for k, s := range p.spans {
		values := strconv.Itoa(s.lo)
		if s.lo < s.hi {
			values += ".." + strconv.Itoa(s.hi)
		}
		text = strings.ReplaceAll(text, mark(k), values)
	}
	return text
}

// suffix stands at the end of a merged variable's name.
const suffix = "\x00"

// nameIn tells the name in a spelt item from those of its kind, by its indices.
func (p phrase) nameIn(item string) string {
	var end string
	for _, s := range p.spans {
		if end += "_" + strings.ReplaceAll(strconv.Itoa(s.lo), "-", "m"); s.lo < s.hi {
			end += "to" + strings.ReplaceAll(strconv.Itoa(s.hi), "-", "m")
		}
	}
	return strings.Replace(item, suffix, end, 1)
}

// A namer names cells of a model. Those that are void go with whatever is around them.
type namer struct {
	*frontend.Model
	void func(cell int) bool
}

// phrases returns the names of some cells, the globals first.
func (n namer) phrases(cells []int) []phrase {
	among := map[int]bool{}
	for _, cell := range cells {
		among[cell] = true
	}
	return n.byOwner(func(_ *frontend.Agent, vars []*frontend.Var) (paths []string) {
		for _, v := range vars {
			if v.Storage == frontend.State {
				more, _ := n.paths(v.Name, v.Type, v.Base, among)
				paths = append(paths, more...)
			}
		}
		return paths
	}, func(owner, path string) phrase { return phraseOf(owner + path) })
}

// byOwner gathers texts about the globals and about each agent. What all instances of a template
// have is said once, of the template.
func (n namer) byOwner(texts func(*frontend.Agent, []*frontend.Var) []string, join func(owner, text string) phrase) (all []phrase) {
	for _, text := range texts(nil, n.Globals) {
		all = append(all, join("", text))
	}
	own, instances, sharing := map[*frontend.Agent][]string{}, map[string]int{}, map[[2]string]int{}
	for _, a := range n.Agents {
		own[a] = texts(a, a.Vars)
		instances[a.Template]++
		for _, text := range own[a] {
			sharing[[2]string{a.Template, text}]++
		}
	}
	said := map[[2]string]bool{}
	for _, a := range n.Agents {
		for _, text := range own[a] {
			if key := [2]string{a.Template, text}; sharing[key] < instances[a.Template] {
				all = append(all, join(a.Name+".", text))
			} else if !said[key] {
				all, said[key] = append(all, join(a.Template+".", text)), true
			}
		}
	}
	return fold(all)
}

// paths returns the largest parts of a value that are among some cells, and whether that is all of it.
func (n namer) paths(name string, t *frontend.Type, base int, among map[int]bool) (paths []string, whole bool) {
	whole = true
	part := func(name string, t *frontend.Type, offset int) {
		more, all := n.paths(name, t, base+offset, among)
		paths, whole = append(paths, more...), whole && all
	}
	switch t.Kind {
	case frontend.Array:
		for i := t.Lo; i <= t.Hi; i++ {
			part(fmt.Sprintf("%s[%d]", name, i), t.Elem, (i-t.Lo)*t.Elem.Size)
		}
	case frontend.Struct:
		for _, f := range t.Fields {
			part(name+"."+f.Name, f.Type, f.Offset)
		}
	default:
		if whole = among[base] || n.void(base); among[base] {
			paths = []string{name}
		}
	}
	if whole && len(paths) > 0 {
		paths = []string{name}
	}
	return paths, whole
}
