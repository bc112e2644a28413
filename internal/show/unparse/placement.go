package unparse

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A placement says where things are declared: in an agent, or globally under the key nil. The
// model does not record that for constants and functions, so they go to the one agent that uses
// them, if they can.
type placement struct {
	owner     map[any]*frontend.Agent // of each *Var and *Func
	constants map[*frontend.Agent][]*frontend.Var
	functions map[*frontend.Agent][]*frontend.Func // each after those that it calls
}

func place(m *frontend.Model) *placement {
	p := &placement{
		owner:     map[any]*frontend.Agent{},
		constants: map[*frontend.Agent][]*frontend.Var{},
		functions: map[*frontend.Agent][]*frontend.Func{},
	}
	var constants []*frontend.Var
	var functions []*frontend.Func
	use := func(user *frontend.Agent, code []*frontend.Expr) {
		claim := func(thing any) (first bool) {
			other, seen := p.owner[thing]
			if p.owner[thing] = user; seen && other != user {
				p.owner[thing] = nil
			}
			return !seen
		}
		vars, funcs := tree.Reach(code...)
		for _, v := range vars {
			if v.Storage == frontend.Constant && claim(v) {
				constants = append(constants, v)
			}
		}
		for _, f := range funcs {
			if !isPredefined(f) && claim(f) {
				functions = append(functions, f)
			}
		}
	}
	for _, a := range m.Agents {
		use(a, tree.AgentCode(a))
		for _, v := range a.Vars {
			p.owner[v] = a
		}
	}
	use(nil, questions(m))

	for _, v := range constants {
		p.constants[p.owner[v]] = append(p.constants[p.owner[v]], v)
	}
	for _, f := range functions {
		vars, _ := tree.Reach(tree.Code(f)...)
		if i := slices.IndexFunc(vars, func(v *frontend.Var) bool { return p.owner[v] != nil }); i >= 0 {
			p.owner[f] = p.owner[vars[i]]
		}
		p.functions[p.owner[f]] = append(p.functions[p.owner[f]], f)
	}
	return p
}

// questions returns the expressions that stand outside the agents.
func questions(m *frontend.Model) []*frontend.Expr {
	code := slices.Concat(m.Initially, m.Fairness)
	for _, p := range m.Properties {
		code = append(code, tree.Atoms(p)...)
	}
	return code
}
