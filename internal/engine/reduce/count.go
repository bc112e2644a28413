package reduce

// This file counts interchangeable agents instead of telling them apart (Pnueli, Xu and Zuck, 2002,
// with exact counters). A state then says how many members have each local state.

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	leastCrowd = 16 // fewer agents are told apart with no more bits than their counters take
	mostLocals = 32 // each is a counter, and all counters are one word
	mostRounds = 6  // of sending strays away
)

// A local is the values of a member's cells, with its inputs at their least.
type local []int

// A census makes the counted program of a crowd.
type census struct {
	*crowd
	out    *ground.Program
	model  []int // the cells of the first member
	locals []local
	first  int // the cell that counts the first of them

	fillers map[int]func(*term.Term) *term.Term // by local
	plays   map[*ground.Step]play
}

// A play tells what a step of the counted program stands for.
type play struct {
	*role
	from  int // the local state of the member that plays it
	leaps bool
}

// Crowded reports whether a model has enough agents that look alike for counting to be worth a try.
func Crowded(m *frontend.Model, t *tuning.Switches) bool {
	return t.On(tuning.CountInstances) && len(lookAlikes(m)) >= t.Threshold(leastCrowd, 2)
}

// count returns a program in which some agents are counted, with those agents; or nil. Its steps
// tell where they fault but not how, and its values do not fault.
func count(p *ground.Program) (counted *ground.Program, agents []int) {
	if !countable(p) {
		return nil, nil
	}
	b := &blanks{terms: p.Terms, first: len(p.Cells) + mostLocals + 1, numbers: map[blank]int{}}
	agents = lookAlikes(p.Model)
	for round := 0; round < mostRounds && len(agents) >= p.Tuning.Threshold(leastCrowd, 2); round++ {
		c := &census{crowd: newCrowd(p, agents, b), out: p.Reduced(), fillers: map[int]func(*term.Term) *term.Term{}, plays: map[*ground.Step]play{}}
		v := c.teller(nobody)
		c.out.CanIdle = v.tell(p.CanIdle)
		for _, e := range byPosition(p.Values) {
			c.out.Values[e].Term = v.tell(p.Values[e].Term)
		}
		var roles []*role
		if len(c.strays) == 0 {
			roles = c.roles()
		}
		if len(c.strays) > 0 {
			agents = c.loyal()
			continue
		}
		if c.model = c.cells[0]; c.owner(p.Initial) != nobody || !c.findLocals(roles) || !p.Tuning.Take(tuning.CountInstances) {
			break
		}
		c.write(roles)
		return c.out, agents
	}
	return nil, nil
}

// byPosition returns the expressions in an order that is the same in every run, as are then the new terms.
func byPosition(values map[*frontend.Expr]*ground.Value) []*frontend.Expr {
	return slices.SortedFunc(maps.Keys(values), func(a, b *frontend.Expr) int { return int(values[a].Term.ID - values[b].Term.ID) })
}

func countable(p *ground.Program) bool {
	no := p.Terms.False
	for _, v := range p.Values {
		if v.Fault != no || v.Escape != no {
			return false
		}
	}
	return !p.Personal() && p.Starting.Fault == no && p.Starting.Escape == no &&
		!slices.ContainsFunc(slices.Concat(p.Steps, p.Guards), func(s *ground.Step) bool { return s.Escape != no })
}

// filler returns a function that fills in the blanks for a member in a local state. It leaves the sums
// until there are counters.
func (c *census) filler(at int) func(*term.Term) *term.Term {
	if c.fillers[at] == nil {
		c.fillers[at] = c.Terms.Substitution(func(cell *term.Term) *term.Term {
			if cell.Value < c.blanks.first {
				return cell
			}
			switch k := c.all[cell.Value-c.blanks.first]; {
			case k.sum != nil && c.first == 0:
				return cell
			case k.sum != nil:
				return c.Terms.Narrow(c.total(k.sum), k.lo, k.hi)
			case c.Cells[c.model[k.place]].Role == ground.Input:
				return c.Term(c.model[k.place])
			default:
				return c.Terms.Const(c.locals[at][k.place])
			}
		})
	}
	return c.fillers[at]
}

func (c *census) counter(at int) *term.Term { return c.out.Term(c.first + at) }

func (c *census) total(t *term.Term) *term.Term {
	total := c.Terms.False
	for at := range c.locals {
		total = c.Terms.Add(total, c.Terms.Mul(c.counter(at), c.filler(at)(t)))
	}
	return total
}

// An outcome is a local state that some writes lead to, if a condition holds.
type outcome struct {
	to   local
	when *term.Term
}

// outcomes returns those of some writes from a local state, or nil if they are too many.
func (c *census) outcomes(at int, writes []ground.Write) []outcome {
	b, all := c.Terms, []outcome{{c.locals[at], c.Terms.True}}
	for _, w := range writes {
		value := c.filler(at)(w.Value)
		if (value.Hi-value.Lo+1)*len(all) > 2*mostLocals {
			return nil
		}
		var more []outcome
		for _, o := range all {
			for n := value.Lo; n <= value.Hi; n++ {
				if when := b.And(o.when, b.Eq(value, b.Const(n))); when != b.False {
					more = append(more, outcome{slices.Clone(o.to), when})
					more[len(more)-1].to[w.Cell] = n
				}
			}
		}
		all = more
	}
	return all
}

func (c *census) indexOf(l local) int {
	return slices.IndexFunc(c.locals, func(known local) bool { return slices.Equal(known, l) })
}

// findLocals lists the local states that a member can come to if all else is free, and reports
// whether they are few.
func (c *census) findLocals(roles []*role) bool {
	var start local
	for _, cell := range c.model {
		start = append(start, c.Cells[cell].Init)
	}
	c.locals = []local{start}
	follow := func(at int, writes []ground.Write) bool {
		outcomes := c.outcomes(at, writes)
		for _, o := range outcomes {
			if c.indexOf(o.to) < 0 {
				c.locals = append(c.locals, o.to)
			}
		}
		return outcomes != nil && len(c.locals) <= mostLocals
	}
	for at := 0; at < len(c.locals); at++ {
		for _, r := range roles {
			if !follow(at, r.chorus) || r.cast && c.filler(at)(r.enabled) != c.Terms.False && !follow(at, r.own) {
				return false
			}
		}
	}
	return true
}

// write gives the counted program its cells and steps.
func (c *census) write(roles []*role) {
	out, n := c.out, len(c.agents)
	out.Steps, out.Guards, c.first = nil, nil, len(out.Cells)
	drop(out, slices.DeleteFunc(slices.Concat(c.cells...), func(cell int) bool {
		return out.Cells[cell].Role == ground.Input && c.member[cell] == 0
	}))
	for range c.locals { // the range is a power of two, which costs the diagrams nothing to say
		out.Cells = append(out.Cells, ground.Cell{Role: ground.Counter, Hi: 1<<bits.Len(uint(n)) - 1, Agent: -1})
	}
	out.Cells[c.first].Init = n
	out.Cells = append(out.Cells, ground.Cell{Role: ground.Input, Hi: out.Cells[c.first].Hi, Agent: -1})

	clear(c.fillers)
	out.CanIdle = c.filler(0)(out.CanIdle)
	for _, e := range byPosition(out.Values) {
		out.Values[e].Term = c.filler(0)(out.Values[e].Term)
	}
	for _, r := range roles {
		for at := 0; at == 0 || r.cast && at < len(c.locals); at++ {
			c.addSteps(play{role: r, from: at})
		}
	}
	for _, s := range out.Steps {
		if many := repeated(out, s, c.times()); many != nil {
			out.Leaps, c.plays[many] = append(out.Leaps, many), play{c.plays[s].role, c.plays[s].from, true}
		}
	}
	out.Origin = &ground.Origin{Program: c.Unreduced(), Uncounted: c.Program, Unfold: c.unfold}
}

// times returns the input that tells how often a step is repeated.
func (c *census) times() int { return c.first + len(c.locals) }

func (c *census) addSteps(p play) {
	b, fill := c.Terms, c.filler(p.from)
	present, outcomes := b.True, []outcome{{when: b.True}}
	if p.cast {
		present = b.Le(b.True, c.counter(p.from))
	}
	sound := ground.Hazards{Fault: b.False, Escape: b.False, Alarm: b.False}
	if fault := b.And(present, fill(p.fault)); fault != b.False {
		c.out.Guards = append(c.out.Guards, &ground.Step{Enabled: b.False, Hazards: ground.Hazards{Fault: fault, Escape: b.False, Alarm: b.False}})
	}
	enabled := b.And(present, fill(p.enabled))
	if enabled == b.False {
		return
	} else if p.cast {
		outcomes = c.outcomes(p.from, p.own)
	}
	for _, o := range outcomes {
		s := &ground.Step{Enabled: b.And(enabled, o.when), Hazards: sound, Moves: p.moves}
		for _, w := range p.shared {
			s.Writes = append(s.Writes, ground.Write{Cell: w.Cell, Value: fill(w.Value)})
		}
		for at, count := range c.after(p, o.to) {
			if count != c.counter(at) {
				s.Writes = append(s.Writes, ground.Write{Cell: c.first + at, Value: b.Narrow(count, 0, c.counter(at).Hi)})
			}
		}
		s.Revise(b)
		c.out.Steps, c.plays[s] = append(c.out.Steps, s), p
	}
}

// after returns the counts after a play, in which the one who plays it goes to a local state.
func (c *census) after(p play, to local) []*term.Term {
	b, counts := c.Terms, slices.Repeat([]*term.Term{c.Terms.False}, len(c.locals))
	for at := range c.locals {
		others := c.counter(at)
		if p.cast && at == p.from {
			others = b.Sub(others, b.True)
		}
		for _, o := range c.outcomes(at, p.chorus) {
			i := c.indexOf(o.to)
			counts[i] = b.Add(counts[i], b.Mul(o.when, others))
		}
	}
	if p.cast {
		counts[c.indexOf(to)] = b.Add(counts[c.indexOf(to)], b.True)
	}
	return counts
}

// unfold lets the first members that are in the right local state take a step.
func (c *census) unfold(s *ground.Step, source, state []int, take func(*ground.Step)) {
	p, times := c.plays[s], 1
	if p.leaps {
		times = source[c.times()]
	}
	for member := 0; times > 0; times-- {
		for p.cast && !c.isIn(state, member, c.locals[p.from]) {
			member++
		}
		for place, cell := range c.cells[member] {
			if c.Cells[cell].Role == ground.Input {
				state[cell] = source[c.model[place]]
			}
		}
		take(p.steps[member])
	}
}

func (c *census) isIn(state []int, member int, l local) bool {
	for place, cell := range c.cells[member] {
		if c.Cells[cell].Role != ground.Input && state[cell] != l[place] {
			return false
		}
	}
	return true
}
