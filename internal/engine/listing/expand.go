package listing

import "slices"

// An expander follows the steps of some states.
type expander struct {
	batch
	places []place // by lane

	// What it has found: for each successor a row, its hash, and where it came from.
	successors []uint64
	hashes     []uint32
	parents    []place
	// sightings holds the first state in which a rule of each kind, other than a move, applied.
	sightings [kinds]*Sighting

	ways   [lanes]uint16 // spare
	counts []int         // a stack, for forks
	room   int           // for successors

	patience int64 // the work at which givesUp is next asked
	givesUp  func(work int64) bool
}

// A Sighting is a state, with the inputs under which a condition holds there.
type Sighting struct {
	Values []int
	place  place
}

func (x *expander) overwhelmed() bool {
	const interval = 1 << 22
	if x.work > x.patience && !x.givesUp(x.work) {
		x.patience = x.work + interval
	}
	return len(x.parents) > x.room || x.work > x.patience
}

func (x *expander) bytes() int64 {
	return int64(8*(lanes*len(x.registers)+cap(x.rows)+cap(x.successors)+cap(x.parents)) + 2*lanes*len(x.spare))
}

// follow applies a plan to some states.
func (x *expander) follow(p *plan, on selection) {
	depth := x.depth
	room := x.borrow()
	for i := range p.forks {
		x.part(&p.forks[i], on, room)
	}
	for _, r := range p.rules {
		left := on
		for i := 0; i < len(r.patches) && len(left) > 0; i++ {
			left = x.matching(r.patches[i], left, room)
		}
		if left = x.tested(r.tests, left, room); len(left) > 0 {
			x.try(r, r.choices, left)
		}
	}
	x.depth = depth
}

func (x *expander) tested(tests []test, on, room selection) selection {
	for i := 0; i < len(tests) && len(on) > 0; i++ {
		on = x.passing(tests[i], on, room)
	}
	return on
}

// part sorts some states by their way at a fork, and follows each way.
func (x *expander) part(f *fork, on, room selection) {
	x.run(f.value, on)
	values := x.ways[:len(on)]
	f.value.spread(values, x.result(f.value, 0))
	if first := values[0]; !slices.ContainsFunc(values, func(value uint16) bool { return value != first }) {
		if way := f.ways[first]; way != nil {
			x.follow(way, on)
		}
		return
	}
	height := len(x.counts)
	x.counts = append(x.counts, make([]int, len(f.ways))...)
	ends, total := x.counts[height:], 0
	x.work += int64(startWork + len(f.ways) + 3*len(on))
	for _, value := range values {
		ends[value]++
	}
	for i, count := range ends {
		ends[i], total = total, total+count
	}
	for i, value := range values {
		room[ends[value]] = on[i]
		ends[value]++
	}
	start := 0
	for i, end := range ends {
		if end > start && f.ways[i] != nil {
			x.follow(f.ways[i], room[start:end])
		}
		start = end
	}
	x.counts = x.counts[:height]
}

// try applies a rule with each combination of some inputs.
func (x *expander) try(r *rule, choices []choice, on selection) {
	if x.overwhelmed() {
		return
	}
	depth := x.depth
	room := x.borrow()
	if len(choices) > 0 {
		c := choices[0]
		x.inputs[c.cell] = c.lo
		x.try(r, choices[1:], on)
		on = x.passing(c.matters, on, room)
		for value := c.lo + 1; value <= c.hi && len(on) > 0 && !x.overwhelmed(); value++ {
			x.inputs[c.cell] = value
			x.try(r, choices[1:], on)
		}
	} else if on = x.tested(r.late, on, room); len(on) > 0 && r.kind == moves {
		x.take(r, on)
	} else if len(on) > 0 && x.sightings[r.kind] == nil {
		x.sight(r, int(on[0]))
	}
	x.depth = depth
}

func (x *expander) sight(r *rule, lane int) {
	s := &Sighting{x.unpack(x.rows[lane*x.width:]), x.places[lane]}
	for _, c := range r.choices {
		s.Values[c.cell] = x.inputs[c.cell]
	}
	x.sightings[r.kind] = s
}

// take adds the successors of some states by a rule that applies in them.
func (x *expander) take(r *rule, on selection) {
	width, n, before := x.width, len(on), len(x.parents)
	x.run(r.body, on)
	x.work += int64((startWork + n) * (2 + width + len(r.constant) + len(r.stores)))
	x.parents = slices.Grow(x.parents, n)[:before+n]
	x.successors = slices.Grow(x.successors, n*width)[:(before+n)*width]
	parents, rows := x.parents[before:], x.successors[before*width:]
	for i, lane := range on {
		parents[i], x.stuck[lane] = x.places[lane], 0
	}
	copyRows(rows, x.rows, width, on)
	for _, p := range r.constant {
		for at := p.word; at < len(rows); at += width {
			rows[at] = rows[at]&^p.mask | p.bits
		}
	}
	for i, s := range r.stores {
		r.body.scatter(rows, width, s, x.result(r.body, i))
	}
}

func copyRows(to, from []uint64, width int, on selection) {
	const wide = 4 // words, which are worth a call of copy
	if width >= wide {
		for i, lane := range on {
			copy(to[i*width:][:width], from[int(lane)*width:])
		}
		return
	}
	for word := range width {
		for i, lane := range on {
			to[i*width+word] = from[int(lane)*width+word]
		}
	}
}

// hash gives every successor its hash.
func (x *expander) hash() {
	x.hashes = slices.Grow(x.hashes[:0], len(x.parents))[:len(x.parents)]
	for i := range x.hashes {
		x.hashes[i] = hash(x.successors[i*x.width:][:x.width])
	}
}
