package frontend

import (
	"maps"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// heads are what the forall or each heads before an item have bound.
type heads struct {
	symbols map[string]*symbol
	suffix  string // of a merged variable: _1_m2 for 1 and -2
}

// under calls item once for each choice of values for some heads, which start with word.
func (r *resolver) under(word string, binders []*syntax.Binder, item func()) {
	if len(binders) == 0 {
		item()
		return
	}
	name, outer, where := binders[0].Name, r.heads, "with "
	pos := at(name.Pos)
	if len(binders) > limits.Nesting {
		panic(failf(pos, "this is nested deeper than the limit of %d", limits.Nesting))
	}
	if old := outer.symbols[name.Text]; old != nil {
		panic(redeclared(name, old.pos))
	}
	if r.where != "" {
		where = r.where + ", "
	}
	r.eachValue(pos, word, binders[0], func(sym *symbol) {
		value := sym.value.Type.Enum.Spell(sym.value.Value)
		r.where = where + name.Text + " = " + value
		r.spend(pos, 1+len(r.where)/8)
		sym.mentions = map[Pos]bool{}
		r.heads = heads{map[string]*symbol{name.Text: sym}, outer.suffix + "_" + strings.Replace(value, "-", "m", 1)}
		maps.Copy(r.heads.symbols, outer.symbols)
		r.under(word, binders[1:], item)
	})
}

// spellUnderHeads gives the text of what has been resolved, with the values in place of the heads'
// names. So it means the same outside its item.
func (r *resolver) spellUnderHeads(tokens syntax.Tokens) string {
	if r.heads.symbols == nil {
		return r.spell(tokens)
	}
	text := syntax.Respell(tokens, "\n", func(pos syntax.Pos, word string) string {
		switch sym := r.heads.symbols[word]; {
		case sym == nil || !sym.mentions[at(pos)]:
			return word
		case sym.value.Value < 0:
			return "(" + strconv.Itoa(sym.value.Value) + ")"
		default:
			return strconv.Itoa(sym.value.Value)
		}
	})
	r.spend(at(tokens[0].Pos), len(text)/8)
	return text
}
