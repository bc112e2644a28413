package export_test

import (
	"fmt"
	"math"
	"slices"
)

// An smvState evaluates expressions. It is strict, as decision diagrams are: a division by zero or
// an overflow panics even in a branch that is not taken.
type smvState struct {
	values  []int
	defined map[int]int
}

func (s smvState) eval(n *smvNode) int {
	switch n.op {
	case "const":
		return n.value
	case "var":
		return s.values[n.value]
	case "define":
		if _, ok := s.defined[n.value]; !ok {
			s.defined[n.value] = s.eval(n.args[0])
		}
		return s.defined[n.value]
	case "!":
		return 1 - s.eval(n.args[0])
	case "case":
		result := math.MinInt
		for i := len(n.args) - 2; i >= 0; i -= 2 {
			if value := s.eval(n.args[i+1]); s.eval(n.args[i]) == 1 {
				result = value
			}
		}
		return result
	}
	result := apply(n.op, s.eval(n.args[0]), s.eval(n.args[1]))
	if result != int(int32(result)) {
		panic("overflow in " + n.op)
	}
	return result
}

func apply(op string, a, b int) int {
	switch op {
	case "&":
		return a & b
	case "|":
		return a | b
	case "->":
		return number(a <= b)
	case "=":
		return number(a == b)
	case "!=":
		return number(a != b)
	case "<":
		return number(a < b)
	case ">=":
		return number(a >= b)
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "mod":
		return a % b
	}
	panic("cannot evaluate " + op)
}

type smvGraph struct {
	states  []smvState
	initial int
	next    [][]int
	numbers map[string]int
}

// add takes the values of the variables that no INVAR ties.
func (g *smvGraph) add(m *smvModule, values []int) int {
	key := fmt.Sprint(values)
	if _, ok := g.numbers[key]; !ok {
		s := smvState{make([]int, len(m.vars)), map[int]int{}}
		copy(s.values, values)
		for v, value := range m.tied {
			s.values[v] = s.eval(value)
		}
		g.numbers[key] = len(g.states)
		g.states = append(g.states, s)
	}
	return g.numbers[key]
}

func (m *smvModule) explore() *smvGraph {
	g := &smvGraph{numbers: map[string]int{}}
	input := len(m.vars) - 1
	free := input - len(m.tied) // the tied ones come last
	starts := slices.Clone(m.vars[:free])
	for _, n := range m.inits {
		if n.op == "=" && n.args[0].op == "var" && n.args[1].op == "const" {
			starts[n.args[0].value] = smvVar{lo: n.args[1].value, hi: n.args[1].value}
		} else if n.op == "&" && n.args[0].op == ">=" && n.args[1].op == ">=" && n.args[0].args[0] == n.args[1].args[1] {
			if v, lo, hi := n.args[0].args[0], n.args[0].args[1], n.args[1].args[0]; v.op == "var" && lo.op == "const" && hi.op == "const" {
				starts[v.value] = smvVar{lo: lo.value, hi: hi.value}
			}
		}
	}
	var choose func(values []int)
	choose = func(values []int) {
		if len(values) < free {
			for v := starts[len(values)].lo; v <= starts[len(values)].hi; v++ {
				choose(append(values, v))
			}
		} else if s := (smvState{values, map[int]int{}}); !slices.ContainsFunc(m.inits, func(n *smvNode) bool { return s.eval(n) == 0 }) {
			g.add(m, values)
		}
	}
	choose(nil)
	g.initial = len(g.states)
	for i := 0; i < len(g.states); i++ {
		s, successors := g.states[i], []int(nil)
		for s.values[input] = m.vars[input].lo; s.values[input] <= m.vars[input].hi; s.values[input]++ {
			if s.eval(m.enabled) == 0 {
				continue
			}
			values := make([]int, free)
			for v, value := range m.next {
				if values[v] = s.eval(value); values[v] < m.vars[v].lo || values[v] > m.vars[v].hi {
					panic("a next value is out of range")
				}
			}
			successors = append(successors, g.add(m, values))
		}
		g.next = append(g.next, successors)
	}
	return g
}

// holds evaluates a CTL formula in every state.
func (g *smvGraph) holds(n *smvNode) []int {
	result := make([]int, len(g.states))
	var args [][]int
	if n.op != "define" && n.op != "var" && n.op != "const" {
		for _, arg := range n.args {
			args = append(args, g.holds(arg))
		}
	}
	step := func(set []int, i int) int {
		if n.op[0] == 'E' {
			return number(slices.ContainsFunc(g.next[i], func(k int) bool { return set[k] == 1 }))
		}
		return number(!slices.ContainsFunc(g.next[i], func(k int) bool { return set[k] == 0 }))
	}
	if n.op == "AG" || n.op == "EG" {
		copy(result, args[0])
	}
	for changed := true; changed; {
		changed = false
		for i := len(result) - 1; i >= 0; i-- {
			old := result[i]
			switch n.op {
			case "define", "var", "const":
				result[i] = g.states[i].eval(n)
			case "!":
				result[i] = 1 - args[0][i]
			case "AX", "EX":
				result[i] = step(args[0], i)
			case "AF", "EF":
				result[i] = args[0][i] | step(result, i)
			case "AG", "EG":
				result[i] &= step(result, i)
			case "AU", "EU":
				result[i] = args[1][i] | args[0][i]&step(result, i)
			default:
				result[i] = apply(n.op, args[0][i], args[1][i])
			}
			changed = changed || result[i] != old
		}
	}
	return result
}
