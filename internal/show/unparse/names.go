package unparse

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A scope is a set of names in use.
type scope map[string]bool

// A namer gives everything a legal name that hides nothing which is needed where it is declared.
// A thing keeps its own name wherever it can.
type namer struct {
	names    map[any]string    // of each *Var, *Func and *Location
	keywords scope             // of the format
	renamed  map[string]string // the keywords that the model has for names, with what stands for each
	original scope             // the names that the model has, which no new one may take
	reserved scope             // in every scope
	given    scope             // in any scope, or to a field
	global   scope
}

func newNamer(m *frontend.Model, p *placement, keywords scope) *namer {
	n := &namer{
		names: map[any]string{}, keywords: maps.Clone(keywords), renamed: map[string]string{},
		reserved: scope{}, global: scope{},
	}
	n.original, n.given = namesIn(m) // Uppaal takes a field that is called like a type for the type
	for _, f := range p.functions[nil] {
		if temporalLetters.MatchString(f.Name) {
			n.keywords[f.Name] = true
		}
	}
	declare := func(s scope, owner *frontend.Agent, vars []*frontend.Var) {
		for _, v := range vars {
			n.names[v] = n.claim(s, v.Name)
		}
		for _, f := range p.functions[owner] {
			n.names[f] = n.claim(s, f.Name)
		}
		for _, v := range p.constants[owner] {
			n.names[v] = n.claim(s, v.Name)
		}
	}
	declare(n.global, nil, m.Globals)
	for _, a := range m.Agents {
		code := tree.AgentCode(a)
		for _, f := range p.functions[a] {
			code = append(code, tree.Code(f)...)
		}
		s := n.needs(code)
		for _, i := range tree.Foreign(m, a) { // an observe item is read in the agent's scope
			if cell := m.Cells[i]; cell.Agent == nil {
				s[n.names[cell.Var]] = true
			} else if cell.Var == nil {
				s[n.spell(cell.Agent.Name)] = true
			}
		}
		for _, l := range a.Locations {
			n.names[l] = n.claim(s, l.Name)
		}
		declare(s, a, a.Vars)
	}
	return n
}

// needs returns the names, of those given, that code spells out.
func (n *namer) needs(code []*frontend.Expr) scope {
	s := scope{}
	for _, e := range code {
		tree.Walk(e, func(e *frontend.Expr) {
			if e.Op == frontend.OpCall {
				s[n.names[e.Func]] = true
			} else if e.Op == frontend.OpVar && (e.Var.Storage <= frontend.Constant || e.Var.Storage == frontend.Clocks) {
				s[n.names[e.Var]] = true
			}
		})
	}
	return s
}

// bind names variables whose scope is the given code.
func (n *namer) bind(vars []*frontend.Var, code []*frontend.Expr) {
	s := n.needs(code)
	for _, v := range vars {
		n.names[v] = n.claim(s, v.Name)
	}
}

// claim adds to s the free name that is closest to the wanted one.
func (n *namer) claim(s scope, wanted string) string {
	stem := n.spell(wanted)
	name := stem
	for i := 2; s[name] || n.reserved[name] || name != stem && n.taken(name); i++ {
		name = fmt.Sprintf("%s_%d", strings.TrimSuffix(stem, "_"), i)
	}
	s[name], n.given[name] = true, true
	return name
}

// reserve returns a name that can be used in every scope.
func (n *namer) reserve(wanted string) string {
	name := n.claim(n.given, wanted)
	n.reserved[name] = true
	return name
}

// spell makes a name legal. A keyword gets the same new name wherever it stands.
func (n *namer) spell(wanted string) string {
	word := identifier(wanted)
	if !n.keywords[word] {
		return word
	}
	if n.renamed[word] == "" {
		name := word + "_"
		for n.taken(name) || n.given[name] {
			name += "_"
		}
		n.renamed[word], n.original[name] = name, true
	}
	return n.renamed[word]
}

func (n *namer) taken(name string) bool { return n.keywords[name] || n.original[name] }

// renamings returns the lines of a header that list the keywords which were names.
func (n *namer) renamings() []string {
	if len(n.renamed) == 0 {
		return nil
	}
	lines := []string{"", "These names are reserved words, so they are changed, in the properties too:"}
	for _, word := range slices.Sorted(maps.Keys(n.renamed)) {
		lines = append(lines, fmt.Sprintf("  %s is now %s", word, n.renamed[word]))
	}
	return lines
}

// namesIn returns the names that a model declares, and among them those of fields.
func namesIn(m *frontend.Model) (all, fields scope) {
	all, fields = scope{}, scope{}
	var addFields func(*frontend.Type)
	addFields = func(t *frontend.Type) {
		for t.Kind == frontend.Array {
			t = t.Elem
		}
		for _, f := range t.Fields {
			all[f.Name], fields[f.Name] = true, true
			addFields(f.Type)
		}
	}
	vars, code := slices.Clone(m.Globals), questions(m)
	for _, a := range m.Agents {
		stem, _, _ := strings.Cut(a.Name, "(")
		all[stem], all[identifier(a.Name)] = true, true
		vars, code = append(vars, a.Vars...), append(code, tree.AgentCode(a)...)
		for _, l := range a.Locations {
			all[identifier(l.Name)] = true
		}
		for _, e := range a.Edges {
			vars = append(vars, e.Select...)
		}
	}
	for _, e := range m.Enums {
		for _, name := range e.Constants {
			all[name] = true
		}
	}
	used, funcs := tree.Reach(code...)
	for _, f := range funcs {
		all[f.Name], vars = true, append(vars, locals(f)...)
		addFields(f.Result)
	}
	for _, v := range append(vars, used...) {
		all[v.Name] = true
		addFields(v.Type)
	}
	return all, fields
}

// identifier makes a legal name of any text: P(0,2) becomes P_0_2.
func identifier(text string) string {
	name := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, strings.TrimSuffix(text, ")"))
	if name == "" || name[0] <= '9' {
		name = "_" + name
	}
	return name
}
