package ground

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// A rank is the priority of a step.
type rank struct{ channel, agent int }

func (r rank) compare(s rank) int { return cmp.Or(r.channel-s.channel, r.agent-s.agent) }

// prioritise blocks each step wherever one of a higher rank is executable.
func (g *grounder) prioritise() {
	b := g.Terms
	ranks := func(d *draft, visit func(r rank, when *term.Term)) {
		for p := d.agent.Lo; p <= d.agent.Hi; p++ {
			visit(rank{d.channel, p}, b.Eq(d.agent, b.Const(p)))
		}
	}
	executable := map[rank][]*term.Term{}
	for _, d := range g.drafts {
		ranks(d, func(r rank, when *term.Term) { executable[r] = append(executable[r], b.And(d.executable, when)) })
	}
	blocked, higher := map[rank]*term.Term{}, b.False
	for _, r := range slices.Backward(slices.SortedFunc(maps.Keys(executable), rank.compare)) {
		blocked[r], higher = higher, b.Or(higher, b.Or(executable[r]...))
	}
	for _, d := range g.drafts {
		free := b.True
		ranks(d, func(r rank, when *term.Term) { free = b.And(free, b.Not(b.And(when, blocked[r]))) })
		d.Enabled, d.Fault = b.And(d.Enabled, free), b.And(d.Fault, free)
	}
}
