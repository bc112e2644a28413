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

// fold makes one template of the instances, or returns nil if they differ in more than literals.
func (p *printer) fold(each []*template) *template {
	f := familyOf(each)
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
		parameters = append(parameters, "const "+plain(bounded(r))+" "+f.names[i])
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
func familyOf(each []*template) *family {
	f := &family{}
	for _, t := range each {
		stem, list, _ := strings.Cut(strings.TrimSuffix(t.agent.Name, ")"), "(")
		var arguments []int
		for text := range strings.SplitSeq(list, ",") {
			n, err := strconv.Atoi(text)
			if err != nil {
				return nil
			}
			arguments = append(arguments, n)
		}
		f.stem, f.arguments = stem, append(f.arguments, arguments)
	}
	first, last, size := f.arguments[0], f.arguments[len(each)-1], 1
	for i := range first {
		f.ranges = append(f.ranges, tree.Range(first[i], last[i]))
		size *= last[i] - first[i] + 1
	}
	if size != len(each) || !slices.IsSortedFunc(f.arguments, slices.Compare) {
		return nil
	}
	return f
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

// varying returns an expression in the parameters that has the given value in each instance.
func (p *printer) varying(f *family, column []string, isIndex bool) string {
	values := make([]int, len(column))
	for i, text := range column {
		if values[i], _ = strconv.Atoi(text); text == "true" {
			values[i] = 1
		}
	}
	for k, name := range f.names {
		offset, fits := values[0]-f.arguments[0][k], true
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
	t := tree.Range(slices.Min(values), slices.Max(values))
	for _, r := range slices.Backward(f.ranges) {
		t = tree.Array(r.Hi-r.Lo+1, t)
		t.Lo, t.Hi = r.Lo, r.Hi
	}
	key := fmt.Sprint(f.arguments, values)
	if p.tables[key] == "" {
		p.tables[key] = p.reserve("of_" + f.stem)
		p.prelude = append(p.prelude, plain("const "+p.typed(t, p.tables[key])+" = "+p.values(t, values)+";\n"))
	}
	return p.tables[key] + "[" + strings.Join(f.names, "][") + "]"
}
