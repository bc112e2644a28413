package disguise

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// table declares a constant array that maps lo+i to lo+p[i].
func (s *shuffler) table(name string, lo int, p []int) {
	values := make([]string, len(p))
	for i, v := range p {
		values[i] = strconv.Itoa(lo + v)
	}
	s.tables = append(s.tables, lex(fmt.Sprintf("const int %s[int[%d,%d]] = {%s};", name, lo, lo+len(p)-1, strings.Join(values, ", ")))...)
}

// through sends what is in the brackets after each of the tokens at sites through a table.
func through(all tokens, sites []int, table string) tokens {
	for _, i := range slices.Backward(sites) {
		all = slices.Insert(all, all.end(i+1), lex("]")...)
		all = slices.Insert(all, i+2, lex(table+"[")...)
	}
	return all
}

// permuteCells permutes each array that has no initialiser and is only ever used by its cells.
func (s *shuffler) permuteCells(all tokens) tokens {
	vars := slices.Clone(s.model.Globals)
	for _, a := range s.model.Agents {
		vars = append(vars, a.Vars...)
	}
	done := map[string]bool{}
	for _, v := range vars {
		if v.Type.Kind != frontend.Array || done[v.Name] {
			continue
		}
		done[v.Name] = true
		namesake := func(w *frontend.Var) bool {
			return w.Name == v.Name && (w.Pos != v.Pos || w.Type.Lo != v.Type.Lo || w.Type.Hi != v.Type.Hi)
		}
		if sites, ok := indexings(all, v); ok && !slices.ContainsFunc(vars, namesake) {
			s.table("cell_of_"+v.Name, v.Type.Lo, s.Perm(v.Type.Hi-v.Type.Lo+1))
			all = through(all, sites, "cell_of_"+v.Name)
		}
	}
	return all
}

// indexings returns where an array is indexed, and whether that is all that is done with it.
func indexings(all tokens, v *frontend.Var) (sites []int, ok bool) {
	for i := 0; i < len(all); i++ {
		switch t := all[i]; {
		case t.text == "abstraction":
			i = all.end(i + 2)
		case t.text != v.Name:
		case all.at(i+1) != "[":
			return nil, false
		case t.line == v.Pos.Line && t.column == v.Pos.Column:
			after := all.at(all.end(i+1) + 1)
			ok = after == ";" || after == ","
		default:
			sites = append(sites, i)
		}
	}
	return sites, ok
}

// permuteInstances gives the instances of each template with one parameter one another's roles.
func (s *shuffler) permuteInstances(all tokens) tokens {
	numbers := map[string][]int{}
	var templates []string
	for _, a := range s.model.Agents {
		digits, _ := strings.CutPrefix(strings.TrimSuffix(a.Name, ")"), a.Template+"(")
		if k, err := strconv.Atoi(digits); err == nil {
			numbers[a.Template] = append(numbers[a.Template], k)
			templates = append(templates, a.Template)
		}
	}
	for _, name := range slices.Compact(templates) {
		role, instance := s.Perm(len(numbers[name])), make([]int, len(numbers[name]))
		for i, r := range role {
			instance[r] = i
		}
		s.table("role_of_"+name, numbers[name][0], role)
		s.table("instance_of_"+name, numbers[name][0], instance)

		var sites []int
		for i := 0; i < len(all); i++ {
			switch {
			case all[i].text != name || all.at(i+1) != "(":
			case all.at(i-1) == "process":
				// P(const T id) { becomes P(const T instance) { const T id = role[instance];
				end := all.end(i + 1)
				declaration := slices.Concat(all[i+2:end], lex(fmt.Sprintf("= role_of_%s[the_instance];", name)))
				all[end-1].text = "the_instance"
				all = slices.Insert(all, end+2, declaration...)
			default:
				sites = append(sites, i)
			}
		}
		all = through(all, sites, "instance_of_"+name)
	}
	return all
}
