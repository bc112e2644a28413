package listing

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
)

// A scan is a search of the list for a condition, which goes on where it has stopped.
type scan struct {
	plan  *plan
	spans int
	found *Sighting
}

// First returns one of the nearest states in which a condition without inputs holds, of those whose
// steps were followed; or else nil.
func (l *List) First(c *term.Term) *Sighting {
	const spansPerTask = 16
	s := l.scans[c]
	if s == nil {
		s = &scan{plan: l.planner.plan(l.planner.sketches(nil, faults, &ground.Step{}, c))}
		l.scans[c] = s
	}
	for s.found == nil && s.spans < len(l.followed) {
		next := l.followed[s.spans:min(s.spans+tasks*spansPerTask, len(l.followed))]
		s.spans += len(next)
		jobs := slices.Collect(slices.Chunk(next, spansPerTask))
		found := make([]*Sighting, len(jobs))
		schedule.Parallel(len(jobs), next[0].len > lanes/8, func(i int) { found[i] = l.nearest(&l.expanders[i], s.plan, jobs[i]) })
		s.found = cmp.Or(found...)
	}
	return s.found
}

// nearest looks at one span at a time, since a plan does not keep the states in order.
func (l *List) nearest(x *expander, p *plan, spans []span) *Sighting {
	x.sightings[faults], x.parents, x.patience = nil, x.parents[:0], math.MaxInt64
	for i := 0; i < len(spans) && x.sightings[faults] == nil; i++ {
		l.batches(x, spans[i:i+1], func(all selection) { x.follow(p, all) })
	}
	found := x.sightings[faults]
	x.sightings[faults] = nil
	return found
}

// Back yields the states of a shortest run to a state, from that one back to an initial one.
func (l *List) Back(from *Sighting) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for p := from.place; p != nowhere; p = l.shards[p.shard()].parents[p.index()] {
			if !yield(l.planner.unpack(l.shards[p.shard()].row(p.index()))) {
				return
			}
		}
	}
}
