package graph

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A reference is the may-model by its definition, state by state. Its domains are the least ones
// that no may-step leaves, which makes them as tight and as tangled as domains can be.
type reference struct {
	model   *frontend.Model
	machine *explicit.Machine
	hides   []*frontend.Hide
	named   map[*frontend.Agent][]int
	domains map[home]map[string]verdict.State // by the values of the named cells

	states, steps map[string]bool
}

// A home is an agent's location, or the zero home of the globals.
type home struct {
	agent    *frontend.Agent
	location int
}

// newReference returns nil if the work would pass a budget.
func newReference(m *frontend.Model, hides []*frontend.Hide) *reference {
	r := &reference{model: m, machine: explicit.New(m), hides: hides, named: map[*frontend.Agent][]int{}, domains: map[home]map[string]verdict.State{}}
	for _, a := range append([]*frontend.Agent{nil}, m.Agents...) {
		r.named[a] = nil
	}
	for _, h := range hides {
		r.named[h.Agent] = append(r.named[h.Agent], h.Cells...)
	}
	initial, err := r.machine.Initial(1000)
	if err != nil {
		return nil
	}
	budget := 6000
	for grown := true; grown; {
		grown, r.states, r.steps = false, map[string]bool{}, map[string]bool{}
		var queue []verdict.State
		visit := func(s verdict.State) string {
			grown = r.admit(s) || grown
			key := r.alpha(s)
			if !r.states[key] {
				r.states[key], queue = true, append(queue, s)
			}
			return key
		}
		for _, s := range initial {
			visit(s)
		}
		for ; len(queue) > 0; queue = queue[1:] {
			from := r.alpha(queue[0])
			for _, s := range r.gamma(queue[0]) {
				if budget--; budget < 0 {
					return nil
				}
				next, _ := r.machine.Successors(s)
				for _, t := range next {
					r.steps[from+visit(t.To)] = true
				}
			}
		}
	}
	return r
}

func homeOf(a *frontend.Agent, s verdict.State) home {
	if a == nil {
		return home{}
	}
	return home{a, s[a.Cell]}
}

func project(s verdict.State, cells []int) (row []int) {
	for _, c := range cells {
		row = append(row, s[c])
	}
	return row
}

func (r *reference) admit(s verdict.State) (grown bool) {
	for a, cells := range r.named {
		h, key := homeOf(a, s), fmt.Sprint(project(s, cells))
		if r.domains[h] == nil {
			r.domains[h] = map[string]verdict.State{}
		}
		if r.domains[h][key] == nil {
			r.domains[h][key], grown = s, true
		}
	}
	return grown
}

func (r *reference) alpha(s verdict.State) string {
	out := slices.Clone(s)
	for _, h := range r.hides {
		if h.Scope != nil && !slices.Contains(h.Scope, s[h.Agent.Cell]) {
			continue
		}
		for _, c := range h.Cells {
			out[c] = r.model.Cells[c].Init
		}
		if h.Into != nil {
			value, _ := r.machine.Eval(h.Into.Value, s)
			out = append(out, value)
		}
	}
	return fmt.Sprint(out)
}

// gamma returns the states in the domains that look like s.
func (r *reference) gamma(s verdict.State) []verdict.State {
	all, key := []verdict.State{s}, r.alpha(s)
	for a, cells := range r.named {
		var wider []verdict.State
		for _, values := range r.domains[homeOf(a, s)] {
			for _, base := range all {
				other := slices.Clone(base)
				for _, c := range cells {
					other[c] = values[c]
				}
				if r.alpha(other) == key {
					wider = append(wider, other)
				}
			}
		}
		all = wider
	}
	return all
}

func (r *reference) Rows(a *frontend.Agent, location int, cells []int) [][]int {
	rows := map[string][]int{}
	add := func(own, global verdict.State) {
		row := project(own, cells)
		for i, c := range cells {
			if r.model.Cells[c].Agent == nil {
				row[i] = global[c]
			}
		}
		rows[fmt.Sprint(row)] = row
	}
	for _, global := range r.domains[home{}] {
		for _, own := range r.domains[home{a, location}] {
			add(own, global)
		}
	}
	return slices.SortedFunc(maps.Values(rows), slices.Compare)
}

func (r *reference) Size(a *frontend.Agent, location int, cells []int) *big.Int {
	return big.NewInt(int64(len(r.Rows(a, location, cells))))
}
