// Package listing finds the reachable states of a ground program one by one, breadth first.
//
// Where steps move data about, as in puzzles, queues and permutations, no order of the cells makes a
// small diagram, and this is far the quickest way. The steps are compiled to code that runs on a
// thousand states at a time; the states are packed into words, in flat tables; and all cores work.
// The order in which states are found does not depend on how many there are.
package listing

import (
	"cmp"
	"math"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/table"
)

// A round follows the steps of some states in each of its tasks, and then stores the successors.
// Those of a task should fit in the processor's cache, and the round should be short.
const (
	tasks        = shards
	wordsPerTask = 1 << 17
	workPerTask  = 1 << 20
	leastPerTask = 16
	mostPerTask  = 8 * lanes
)

// A List holds the states that were found so far.
type List struct {
	planner   planner
	steps     *plan
	shards    [shards]shard
	expanders [tasks]expander

	followed  []span // the states whose steps were followed, in that order
	sightings [kinds]*Sighting
	scans     map[*term.Term]*scan
	perTask   int // states
	full      bool
	maxBytes  int64
	work      int64
}

// A span is some states in a row of one shard.
type span struct {
	first place
	len   uint32
}

// New compiles the steps of a program. No other function changes the program, but for First.
//
// Any goroutine may ask givesUp now and then, with the work of a task that is not finished.
func New(p *ground.Program, maxBytes int64, givesUp func(work int64) bool) *List {
	l := &List{planner: planner{p, newLayout(p.Cells), map[*term.Term]*code{}}, scans: map[*term.Term]*scan{}, perTask: leastPerTask, maxBytes: maxBytes}
	var sketches []*sketch
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		for k, c := range [kinds]*term.Term{moves: s.Enabled, escapes: s.Alarm, faults: s.Fault} {
			sketches = l.planner.sketches(sketches, kind(k), s, c)
		}
	}
	l.steps = l.planner.plan(sketches)
	for i := range l.shards {
		l.shards[i] = newShard(l.planner.width)
	}
	for i := range l.expanders {
		l.expanders[i].givesUp = givesUp
		l.expanders[i].batch = batch{layout: l.planner.layout, inputs: make([]int, len(p.Cells))}
	}
	return l
}

// Start adds an initial state, and reports whether there is room for more.
func (l *List) Start(state []int) bool {
	row := l.planner.pack(state)
	s := &l.shards[hash(row)%shards]
	s.reserve(1)
	s.add(row, hash(row), nowhere)
	l.full = l.Bytes() > l.maxBytes
	return !l.full
}

// Len returns the number of states.
func (l *List) Len() (states int) {
	for i := range l.shards {
		states += l.shards[i].len()
	}
	return states
}

// Waiting returns the number of states whose steps are not yet followed.
func (l *List) Waiting() (states int) {
	for i := range l.shards {
		states += l.shards[i].len() - l.shards[i].next
	}
	return states
}

// Bytes returns the memory that the states take.
func (l *List) Bytes() (bytes int64) {
	for i := range l.shards {
		bytes += l.shards[i].bytes() + l.expanders[i].bytes()
	}
	return bytes + 8*int64(cap(l.followed))
}

// Work returns the work so far.
func (l *List) Work() int64 { return l.work }

// Full reports whether the list has stopped for lack of room, or has given up.
func (l *List) Full() bool { return l.full }

// Escape returns a state in which an assumption fails, if one was found. The list stops there.
func (l *List) Escape() *Sighting { return l.sightings[escapes] }

// Fault returns one of the nearest states in which a step faults, if one was found.
func (l *List) Fault() *Sighting { return l.sightings[faults] }

// Running reports whether Round has anything to do.
func (l *List) Running() bool { return !l.full && l.Escape() == nil && l.Waiting() > 0 }

// Round follows the steps of some more states.
func (l *List) Round() {
	const successorWork = 24
	waiting, start := l.Waiting(), l.work
	jobs, before := l.deal(), l.Len()
	dealt := waiting - l.Waiting()
	schedule.Parallel(len(jobs), len(jobs) > 1, func(i int) { l.expand(&l.expanders[i], jobs[i]) })
	expanders, successors := l.expanders[:len(jobs)], 0
	for i := range expanders {
		x := &expanders[i]
		l.full = l.full || x.overwhelmed()
		l.work, successors = l.work+x.work, successors+len(x.parents)
		for k, s := range x.sightings {
			l.sightings[k] = cmp.Or(l.sightings[k], s)
		}
	}
	if l.full {
		return
	}
	schedule.Parallel(shards, successors > lanes, func(own int) {
		for i := range expanders {
			l.shards[own].absorb(&expanders[i], uint32(own))
		}
	})
	l.followed = append(l.followed, slices.Concat(jobs...)...)
	l.work += int64((successorWork + 2*l.planner.width) * (successors + l.Len() - before))
	fitting, affordable := wordsPerTask*dealt/(1+successors*(l.planner.width+1)), max(workPerTask, l.work/64)*int64(dealt)/(1+l.work-start)
	l.perTask = max(int(min(affordable, int64(min(fitting, max(dealt/2, l.perTask), mostPerTask)))), leastPerTask)
	l.full = l.Waiting() > 0 && (l.Bytes() > l.maxBytes || l.Len() > math.MaxInt32)
}

// deal takes the next states of the current layer, as a list of spans for each task.
func (l *List) deal() (jobs [][]span) {
	left := 0
	for i := range l.shards {
		left += l.shards[i].layerEnd - l.shards[i].next
	}
	for i := range l.shards {
		s := &l.shards[i]
		if left == 0 {
			s.layerEnd = s.len()
		}
	}
	small := l.Waiting() <= lanes
	for i := range l.shards {
		s := &l.shards[i]
		n := min(s.layerEnd-s.next, l.perTask)
		if n == 0 {
			continue
		}
		if jobs == nil || !small {
			jobs = append(jobs, nil)
		}
		jobs[len(jobs)-1] = append(jobs[len(jobs)-1], span{place(s.next*shards + i), uint32(n)})
		s.next += n
		s.stuck = table.Grow(s.stuck, n)[:len(s.stuck)+n]
	}
	return jobs
}

// batches loads the states of some spans into an expander, and calls visit for each batch.
func (l *List) batches(x *expander, spans []span, visit func(all selection)) {
	flush := func() {
		visit(everyLane[:len(x.places)])
		x.places, x.rows, x.stuck = x.places[:0], x.rows[:0], x.stuck[:0]
	}
	for _, sp := range spans {
		s := &l.shards[sp.first.shard()]
		for index, end := sp.first.index(), sp.first.index()+int(sp.len); index < end; {
			n := min(end-index, lanes-len(x.places), 1<<s.pageBits-index%(1<<s.pageBits))
			x.rows = append(x.rows, s.row(index)[:n*s.width]...)
			for range n {
				x.places = append(x.places, place(index*shards+sp.first.shard()))
				x.stuck = append(x.stuck, uint64(number(s.stuck[index])))
				index++
			}
			if len(x.places) == lanes {
				flush()
			}
		}
	}
	if len(x.places) > 0 {
		flush()
	}
}

func (l *List) expand(x *expander, spans []span) {
	x.successors, x.parents, x.work = x.successors[:0], x.parents[:0], 0
	x.room, x.patience = int(l.maxBytes/32/tasks/int64(x.width+1)), 0
	l.batches(x, spans, func(all selection) {
		for lane := range all {
			x.stuck[lane] = 1
		}
		x.follow(l.steps, all)
		for lane, p := range x.places {
			l.shards[p.shard()].stuck[p.index()] = x.stuck[lane] == 1
		}
	})
	x.hash()
}
