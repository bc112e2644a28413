package reduce

// This file says terms and steps without naming any member of a crowd. Where that fails, some member
// strays. If none does, any two can change places in any state, and the program is the same.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A teller rewrites terms from the point of view of one member, or of nobody. What reads that member
// alone gets blanks, and what treats all members alike becomes a sum over them.
type teller struct {
	*crowd
	self int
	told map[*term.Term]*term.Term
}

func (c *crowd) teller(self int) *teller { return &teller{c, self, map[*term.Term]*term.Term{}} }

type operand struct {
	*term.Term
	weight int
}

func (v *teller) tell(t *term.Term) *term.Term {
	switch who := v.owner(t); {
	case who == nobody:
		return t
	case who == v.self:
		return v.neutral(t)
	case who != many:
		v.strays[who] = true
		return t
	case v.told[t] == nil:
		v.told[t] = v.tellOfMany(t)
	}
	return v.told[t]
}

func (v *teller) tellOfMany(t *term.Term) *term.Term {
	b := v.Terms
	var operands []operand
	switch t.Op {
	case term.Sum:
		for i, a := range t.Args {
			operands = append(operands, operand{a, t.Weights[i]})
		}
		own, sums := v.sort(operands)
		total := b.Const(t.Value)
		for _, a := range slices.Concat(own, sums) {
			total = b.Add(total, b.Mul(a.Term, b.Const(a.weight)))
		}
		return b.Narrow(total, t.Lo, t.Hi)
	case term.Or:
		return b.Not(v.all(b.Conjuncts(b.Not(t))))
	case term.And:
		return v.all(b.Conjuncts(t))
	}
	args := make([]*term.Term, len(t.Args))
	for i, a := range t.Args {
		args[i] = v.tell(a)
	}
	return b.Rebuild(t, args)
}

// all tells a conjunction: no member breaks what is asked of each.
func (v *teller) all(conditions []*term.Term) *term.Term {
	b := v.Terms
	var breaches []operand
	for _, c := range conditions {
		breaches = append(breaches, operand{b.Not(c), 1})
	}
	own, sums := v.sort(breaches)
	conditions = nil
	for _, a := range slices.Concat(own, sums) {
		conditions = append(conditions, b.Le(a.Term, b.False))
	}
	slices.SortFunc(conditions, func(c, d *term.Term) int { return int(c.ID - d.ID) })
	return b.And(conditions...)
}

// sort tells some operands, and makes one sum of those that each member has, or each but this one.
func (v *teller) sort(operands []operand) (own, sums []operand) {
	var kinds []operand
	holders := map[operand]map[int]bool{}
	for _, a := range operands {
		who := v.owner(a.Term)
		if who < 0 {
			own = append(own, operand{v.tell(a.Term), a.weight})
			continue
		}
		if who != v.self && v.chooses(a.Term, who) { // members in one local state may choose differently
			v.strays[who] = true
		}
		if a.Term = v.neutral(a.Term); holders[a] == nil {
			kinds, holders[a] = append(kinds, a), map[int]bool{}
		}
		if holders[a][who] { // two operands have become one
			v.strays[who] = true
		}
		holders[a][who] = true
	}
	for _, a := range kinds {
		n, have := len(v.agents), holders[a]
		total := func() *term.Term { return v.blankOf(blank{sum: a.Term, lo: n * a.Lo, hi: n * a.Hi}) }
		switch {
		case len(have) == n:
			sums = append(sums, operand{total(), a.weight})
		case len(have) == 1 && have[v.self]:
			own = append(own, a)
		case len(have) == n-1 && v.self != nobody && !have[v.self]:
			sums = append(sums, operand{v.Terms.Sub(total(), a.Term), a.weight})
		default:
			v.blameTheFewer(have)
		}
	}
	return own, sums
}

// blameTheFewer has some members stray, or else all the others.
func (v *teller) blameTheFewer(some map[int]bool) {
	for member := range v.agents {
		if member != v.self && some[member] == (2*len(some) <= len(v.agents)) {
			v.strays[member] = true
		}
	}
	if len(v.strays) == 0 {
		v.strays[max(v.self, 0)] = true
	}
}

// A role is a step that names no member. Its own and its chorus's writes go to places among the cells
// of a member.
type role struct {
	cast           bool // one member plays it
	enabled, fault *term.Term
	shared         []ground.Write
	own            []ground.Write
	chorus         []ground.Write // for each other member, as in a broadcast
	moves          []ground.Move  // of agents outside the crowd

	steps []*ground.Step // by member; one if it is not cast
}

func keyOf(writes []ground.Write) (key []byte) {
	for _, w := range writes {
		key = fmt.Appendf(key, "%d=%d,", w.Cell, w.Value.ID)
	}
	return key
}

func (r *role) key() string {
	var edges []int
	for _, m := range r.moves {
		edges = append(edges, m.Agent, m.Edge)
	}
	return fmt.Sprintf("%v %t %d %d %s %s %s", edges, r.cast, r.enabled.ID, r.fault.ID, keyOf(r.shared), keyOf(r.own), keyOf(r.chorus))
}

// player returns the member that a step is about.
func (c *crowd) player(s *ground.Step) int {
	for _, m := range s.Moves {
		if member, found := slices.BinarySearch(c.agents, m.Agent); found && m.Certain {
			return member
		}
	}
	who := joined(c.owner(s.Enabled), c.owner(s.Fault))
	for _, w := range s.Writes {
		who = joined(joined(who, c.member[w.Cell]), c.owner(w.Value))
	}
	return max(who, nobody)
}

func (c *crowd) roleOf(s *ground.Step, self int) *role {
	v := c.teller(self)
	r := &role{cast: self != nobody, enabled: v.tell(s.Enabled), fault: v.tell(s.Fault)}
	others := map[int][]ground.Write{}
	for _, w := range s.Writes {
		who := c.member[w.Cell]
		if who == nobody {
			r.shared = append(r.shared, ground.Write{Cell: w.Cell, Value: v.tell(w.Value)})
			continue
		}
		place := slices.Index(c.cells[who], w.Cell)
		switch {
		case who == self:
			r.own = append(r.own, ground.Write{Cell: place, Value: v.tell(w.Value)})
		case joined(who, c.owner(w.Value)) != who || c.chooses(w.Value, who):
			c.strays[who] = true
		default:
			others[who] = append(others[who], ground.Write{Cell: place, Value: c.neutral(w.Value)})
		}
	}
	if len(others) > 0 {
		r.chorus = v.chorus(others)
	}
	r.moves = slices.DeleteFunc(slices.Clone(s.Moves), func(m ground.Move) bool {
		_, found := slices.BinarySearch(c.agents, m.Agent)
		return found
	})
	return r
}

// chooses reports whether a term reads an input of a member.
func (c *crowd) chooses(t *term.Term, who int) bool {
	return slices.ContainsFunc(c.Terms.Support(t), func(cell int) bool { return c.member[cell] == who && c.Cells[cell].Role == ground.Input })
}

// chorus returns the writes that a step makes to each other member.
func (v *teller) chorus(others map[int][]ground.Write) []ground.Write {
	members := slices.Sorted(maps.Keys(others))
	typical, alike := others[members[len(members)/2]], map[int]bool{}
	for _, who := range members {
		if slices.Equal(others[who], typical) {
			alike[who] = true
		}
	}
	if v.self != nobody {
		alike[v.self] = true
	}
	if len(alike) < len(v.agents) {
		v.blameTheFewer(alike)
	}
	return typical
}

// roles returns those of all steps. They mean nothing if a member strays, as one does that lacks a
// role which most have, has one that most lack, or has other cells.
func (c *crowd) roles() (roles []*role) {
	byKey := map[string]*role{}
	for _, s := range slices.Concat(c.Steps, c.Guards) {
		self := c.player(s)
		r := c.roleOf(s, self)
		if 2*len(c.strays) > len(c.agents) {
			return nil
		}
		if r.enabled == c.Terms.False && r.fault == c.Terms.False {
			continue
		}
		key := r.key()
		if byKey[key] == nil {
			if r.steps = []*ground.Step{s}; r.cast {
				r.steps = make([]*ground.Step, len(c.agents))
			}
			roles, byKey[key] = append(roles, r), r
		}
		if r.cast {
			byKey[key].steps[self] = s
		}
	}
	v := c.teller(nobody)
	for _, r := range roles {
		if r.cast && len(c.strays) == 0 && slices.Contains(r.steps, nil) {
			v.blameTheFewer(c.those(func(member int) bool { return r.steps[member] != nil }))
		}
	}
	typical := c.cells[len(c.agents)/2]
	alike := c.those(func(member int) bool {
		return slices.EqualFunc(c.cells[member], typical, func(a, b int) bool {
			x, y := c.Cells[a], c.Cells[b]
			x.Agent = y.Agent
			return x == y && !x.Free
		})
	})
	if len(alike) < len(c.agents) {
		v.blameTheFewer(alike)
	}
	return roles
}

func (c *crowd) those(are func(member int) bool) map[int]bool {
	some := map[int]bool{}
	for member := range c.agents {
		if are(member) {
			some[member] = true
		}
	}
	return some
}
