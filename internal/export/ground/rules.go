package ground

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/export/term"
)

// rules applies the priorities to the candidates.
func (n *network) rules() (rules []Rule, deadlock, canIdle *term.Term) {
	executable := make([]*term.Term, len(n.candidates))
	ranks := make([]map[int]*term.Term, len(n.candidates))
	byRank := map[int][]*term.Term{}
	levels := 1
	for _, a := range n.model.Agents {
		levels = max(levels, a.Priority+1)
	}
	for i, c := range n.candidates {
		executable[i] = n.And(c.Guard, n.Not(n.anyFault(c.Faults)), c.invariants)
		ranks[i] = n.rank(c, levels)
		for _, rank := range slices.Sorted(maps.Keys(ranks[i])) {
			byRank[rank] = append(byRank[rank], n.And(executable[i], ranks[i][rank]))
		}
	}
	outranked, higher := map[int]*term.Term{}, n.False
	for _, rank := range slices.Backward(slices.Sorted(maps.Keys(byRank))) {
		outranked[rank], higher = higher, n.Or(higher, n.Or(byRank[rank]...))
	}

	for i, c := range n.candidates {
		var free []*term.Term
		for _, rank := range slices.Sorted(maps.Keys(ranks[i])) {
			free = append(free, n.And(ranks[i][rank], n.Not(outranked[rank])))
		}
		c.Guard = n.And(c.Guard, n.Or(c.invariants, n.anyFault(c.Faults)), n.Or(free...))
		rules = append(rules, c.Rule)
	}
	rules = slices.DeleteFunc(append(n.merge(rules), n.guardFaults...), func(r Rule) bool { return r.Guard == n.False })
	return rules, n.Not(n.Or(executable...)), n.Not(n.Or(n.urgent...))
}

// rank returns the ranks that a candidate can have, each with the condition for it. A rank orders
// by channel and then by agent; only a broadcast can have several.
func (n *network) rank(c candidate, levels int) map[int]*term.Term {
	lead := c.parts[0]
	channel := n.model.DefaultPriority
	if lead.channel >= 0 {
		channel = n.model.Channels[lead.channel].Priority
	}
	present := map[int][]*term.Term{}
	for _, p := range c.parts {
		present[p.agent.Priority] = append(present[p.agent.Priority], p.when)
	}
	ranks, noneHigher := map[int]*term.Term{}, n.True
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(present))) {
		here := n.Or(present[priority]...)
		if highest := n.And(noneHigher, here); highest != n.False {
			ranks[channel*levels+priority] = highest
		}
		noneHigher = n.And(noneHigher, n.Not(here))
	}
	return ranks
}

// merge makes one rule of all that come from the same edge and do the same, as happens when only
// the guard reads a select.
func (n *network) merge(rules []Rule) []Rule {
	var merged []Rule
	var guards [][]*term.Term
	index := map[string]int{}
	for i, r := range rules {
		var key strings.Builder
		fmt.Fprintf(&key, "%p", n.candidates[i].parts[0].edge)
		for _, f := range r.Faults {
			fmt.Fprintf(&key, " %v%d", f.Pos, f.When.ID)
		}
		for _, w := range r.Writes {
			fmt.Fprintf(&key, " %d=%d", w.Cell, w.Value.ID)
		}
		k, ok := index[key.String()]
		if !ok {
			k = len(merged)
			index[key.String()], merged, guards = k, append(merged, r), append(guards, nil)
		}
		guards[k] = append(guards[k], r.Guard)
	}
	for k, all := range guards {
		if len(all) > 1 {
			merged[k].Label += fmt.Sprintf(" and %d alike", len(all)-1)
			merged[k].Guard = n.either(all)
		}
	}
	return merged
}

// either returns the disjunction of guards, with what they all ask for in front.
func (n *network) either(guards []*term.Term) *term.Term {
	uses := map[*term.Term]int{}
	for _, g := range guards {
		for _, t := range term.Conjuncts(g) {
			uses[t]++
		}
	}
	isCommon := func(t *term.Term) bool { return uses[t] == len(guards) }
	rest := make([]*term.Term, len(guards))
	for i, g := range guards {
		rest[i] = n.And(slices.DeleteFunc(term.Conjuncts(g), isCommon)...)
	}
	common := slices.DeleteFunc(term.Conjuncts(guards[0]), func(t *term.Term) bool { return !isCommon(t) })
	return n.And(append(common, n.Or(rest...))...)
}
