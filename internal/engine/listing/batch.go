package listing

// A selection is the places of some states in a batch.
type selection []uint16

var everyLane = func() (all selection) {
	for lane := range uint16(lanes) {
		all = append(all, lane)
	}
	return all
}()

// A batch is some states on which code runs. It is for one goroutine at a time.
type batch struct {
	layout
	rows   []uint64
	stuck  []uint64 // by lane: 0 or 1
	inputs []int    // by cell

	registers []register
	spare     []selection // for what is selected on the way, by depth
	depth     int
	work      int64
}

// The work is counted in about the time that a loop takes for one lane.
const startWork = 8 // of a loop

// borrow returns room for a selection, which lasts until the depth is set back.
func (b *batch) borrow() selection {
	if b.depth++; b.depth > len(b.spare) {
		b.spare = append(b.spare, make(selection, lanes))
	}
	return b.spare[b.depth-1]
}

// result returns a result of the code that has just run.
func (b *batch) result(c *code, i int) register { return b.registers[c.results[i]] }

func number(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// run runs code on some states.
func (b *batch) run(c *code, on selection) {
	for len(b.registers) < c.registers {
		b.registers = append(b.registers, make(register, lanes+8)[:lanes]) // so that they start on different cache lines
	}
	n, r := c.words(len(on)), b.registers
	b.work += int64(len(c.instructions)*startWork + c.laneWork*len(on)/8)
	for at := range c.instructions {
		i := &c.instructions[at]
		switch to := r[i.to][:n]; i.op {
		case opWindow:
			c.gather(to, b.rows[i.j:], b.width, uint(i.k), on)
		case opDeadlock:
			c.gather(to, b.stuck, 1, 0, on)
		case opInput:
			for w := range to {
				to[w] = uint64(b.inputs[i.j]-i.k) * c.ones
			}
		case opField, opAffine, opEqual, opAtMost:
			c.unary(i, to, r[i.args[0]])
		case opIte:
			c.choose(i, to, r[i.args[0]], r[i.args[1]], r[i.args[2]])
		case opEach:
			c.each(i.term, to, r[i.args[0]][:n], r[i.args[1]])
		default:
			c.combine(i, to, r[i.args[0]], r[i.args[1]])
		}
	}
}

func (f *format) choose(i *instruction, to, condition, yes, no register) {
	condition, yes, no = condition[:len(to)], yes[:len(to)], no[:len(to)]
	full, more, k := uint64(1)<<f.bits-1, uint64(i.j-i.k), uint64(i.k)*f.ones
	for w, c := range condition {
		to[w] = no[w] ^ (no[w]^yes[w])&(c*full) + c*more + k
	}
}

// unary compares by a subtraction that borrows the top bit of a lane, or does not.
func (f *format) unary(i *instruction, to, x register) {
	x = x[:len(to)]
	ones, top := f.ones, (f.bits-1)&63
	switch j, k, tops := uint64(i.j), uint64(i.k)*ones, ones<<top; i.op {
	case opField:
		for w, a := range x {
			to[w] = a >> (j & 63) & k
		}
	case opAffine:
		for w, a := range x {
			to[w] = j*a + k
		}
	case opEqual:
		for w, a := range x {
			to[w] = (tops - (a ^ k)) >> top & ones
		}
	case opAtMost:
		for w, a := range x {
			to[w] = (tops + k - a) >> top & ones
		}
	}
}

func (f *format) combine(i *instruction, to, x, y register) {
	x, y = x[:len(to)], y[:len(to)]
	switch j, k := uint64(i.j), uint64(i.k)*f.ones; i.op {
	case opAddTimes:
		for w, a := range x {
			to[w] = a + j*y[w] + k
		}
	case opAnd:
		for w, a := range x {
			to[w] = a & y[w]
		}
	case opOr:
		for w, a := range x {
			to[w] = a | y[w]
		}
	case opXor:
		for w, a := range x {
			to[w] = a ^ y[w]
		}
	}
}

// passing selects the states that pass a test.
func (b *batch) passing(t test, on, into selection) selection {
	b.run(t.code, on)
	b.work += int64(startWork + len(on))
	return t.code.pick(b.result(t.code, 0), t.value, on, into)
}

// matching selects the states that have some bits.
func (b *batch) matching(p patch, on, into selection) selection {
	b.work += int64(startWork + len(on))
	words, width, n := b.rows[p.word:], b.width, 0
	for _, lane := range on {
		into[n] = lane
		n += number(words[int(lane)*width]&p.mask == p.bits)
	}
	return into[:n]
}
