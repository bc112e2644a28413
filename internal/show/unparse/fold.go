package unparse

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// Literals are printed between two marks, so that fold can tell them from the rest of the text.
const mark = "\x00"

func literal(text string) string { return mark + text + mark }

func plain(text string) string { return strings.ReplaceAll(text, mark, "") }

// A family is the instances of a template, as the system line makes them.
type family struct {
	stem      string
	arguments [][]int          // of each instance
	ranges    []*frontend.Type // of each parameter
	names     []string         // of each parameter
}

// fold makes one template of the instances, or returns nil if they are no family or differ in more than literals.
func (p *printer) fold(f *family, each []*template) *template {
	if f == nil {
		return nil
	}
	pieces := make([][][]string, len(each)) // by instance and text: code and literals by turns
	for i, t := range each {
		if !p.sameGraph(each[0].agent, t.agent) {
			return nil
		}
		for j, text := range t.texts() {
			pieces[i] = append(pieces[i], strings.Split(*text, mark))
			if !sameCode(pieces[0][j], pieces[i][j]) {
				return nil
			}
		}
	}
	t := each[0]
	var parameters []string
	for i, r := range f.ranges {
		f.names = append(f.names, p.parameter(i))
		parameters = append(parameters, "const "+plain(p.bounded(r))+" "+f.names[i])
	}
	t.parameters = strings.Join(parameters, ", ")
	column := make([]string, len(each))
	for j, text := range t.texts() {
		parts := pieces[0][j]
		for k := 1; k < len(parts); k += 2 {
			for i := range each {
				column[i] = pieces[i][j][k]
			}
			if slices.ContainsFunc(column, func(s string) bool { return s != column[0] }) {
				parts[k] = p.varying(f, column, strings.HasSuffix(parts[k-1], "[") && strings.HasPrefix(parts[k+1], "]"))
			}
		}
		*text = strings.Join(parts, "")
	}
	return t
}

// parameter names the i-th parameter of every template.
func (p *printer) parameter(i int) string {
	for len(p.parameters) <= i {
		p.parameters = append(p.parameters, p.reserve("id"))
	}
	return p.parameters[i]
}

// familyOf reads the arguments off the agents' names. It returns nil unless they are all the
// combinations of some ranges, in order.
func (p *printer) familyOf(each []*template) *family {
	stem, first := splitName(each[0].agent)
	_, last := splitName(each[len(each)-1].agent)
	f, size := &family{stem: stem}, 1
	for i := range first {
		r := p.between(first[i], last[i])
		if r == nil {
			return nil
		}
		f.ranges, size = append(f.ranges, r), size*(r.Hi-r.Lo+1)
	}
	if size != len(each) {
		return nil
	}
	for n, t := range each {
		_, words := splitName(t.agent)
		arguments := make([]int, len(f.ranges))
		for i, r := range slices.Backward(f.ranges) {
			arguments[i], n = r.Lo+n%(r.Hi-r.Lo+1), n/(r.Hi-r.Lo+1)
			if words[i] != r.Enum.Spell(arguments[i]) {
				return nil
			}
		}
		f.arguments = append(f.arguments, arguments)
	}
	return f
}

func splitName(a *frontend.Agent) (stem string, arguments []string) {
	stem, list, _ := strings.Cut(strings.TrimSuffix(a.Name, ")"), "(")
	return stem, strings.Split(list, ",")
}

// between returns the range or the enumeration that runs from one word to another, or nil.
func (p *printer) between(first, last string) *frontend.Type {
	for _, e := range p.model.Enums {
		if e.Constants[0] == first && e.Constants[len(e.Constants)-1] == last {
			return enumType(e)
		}
	}
	lo, errLo := strconv.Atoi(first)
	hi, errHi := strconv.Atoi(last)
	if errLo != nil || errHi != nil || lo > hi {
		return nil
	}
	return tree.Range(lo, hi)
}

// arguments prints what follows the template's name in that of instance number n.
func (p *printer) arguments(f *family, n int) string {
	words := make([]string, len(f.ranges))
	for i, r := range f.ranges {
		words[i] = p.enums[r.Enum].Spell(f.arguments[n][i])
	}
	return "(" + strings.Join(words, ",") + ")"
}

func (p *printer) sameGraph(a, b *frontend.Agent) bool {
	return a.Priority == b.Priority && p.model.Cells[a.Cell].Init == p.model.Cells[b.Cell].Init &&
		slices.EqualFunc(a.Locations, b.Locations, func(k, l *frontend.Location) bool {
			return p.names[k] == p.names[l] && k.Urgent == l.Urgent && k.Committed == l.Committed
		}) &&
		slices.EqualFunc(a.Edges, b.Edges, func(d, e *frontend.Edge) bool { return d.From == e.From && d.To == e.To })
}

func sameCode(a, b []string) bool {
	for i := 0; len(a) == len(b) && i < len(a); i += 2 {
		if a[i] != b[i] {
			return false
		}
	}
	return len(a) == len(b)
}

// literals reads some back, and gives a type that holds them all.
func (p *printer) literals(texts []string) ([]int, *frontend.Type) {
	values, types := make([]int, len(texts)), make([]*frontend.Type, len(texts))
	for i, text := range texts {
		if c := p.enumerators[text]; c != nil {
			values[i], types[i] = c.Value, c.Type
		} else if values[i], _ = strconv.Atoi(text); text == "true" {
			values[i] = 1
		}
	}
	if types = slices.Compact(types); len(types) == 1 && types[0] != nil {
		return values, types[0]
	}
	return values, tree.Range(slices.Min(values), slices.Max(values))
}

// varying returns an expression in the parameters that has the given value in each instance.
func (p *printer) varying(f *family, column []string, isIndex bool) string {
	values, t := p.literals(column)
	for k, name := range f.names {
		offset, fits := values[0]-f.arguments[0][k], t.Enum == nil || t.Enum == f.ranges[k].Enum
		for i, v := range values {
			fits = fits && v == f.arguments[i][k]+offset
		}
		sum := strings.Replace(fmt.Sprintf("%s + %d", name, offset), "+ -", "- ", 1)
		switch {
		case !fits:
		case offset == 0:
			return name
		case isIndex:
			return sum
		default:
			return "(" + sum + ")"
		}
	}
	for _, r := range slices.Backward(f.ranges) {
		t = tree.Array(r.Hi-r.Lo+1, t)
		t.Lo, t.Hi, t.Enum = r.Lo, r.Hi, r.Enum
	}
	key := p.typed(t, "") + fmt.Sprint(values)
	if p.tables[key] == "" {
		p.tables[key] = p.reserve("of_" + f.stem)
		p.prelude = append(p.prelude, plain("const "+p.typed(t, p.tables[key])+" = "+p.values(t, values)+";\n"))
	}
	return p.tables[key] + "[" + strings.Join(f.names, "][") + "]"
}
