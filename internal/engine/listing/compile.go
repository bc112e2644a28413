package listing

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// An opcode is an operation on whole registers: a and b and c are registers, and j and k numbers.
type opcode uint8

const (
	opWindow   opcode = iota // word j of the row, from bit k
	opInput                  // the value at hand of input j, less k
	opDeadlock               // the state has no step
	opField                  // a >> j & k
	opAffine                 // j·a + k
	opAddTimes               // a + j·b + k
	opAnd
	opOr
	opXor
	opIte    // a ? b + j : c + k
	opEqual  // a == k
	opAtMost // a <= k
	opEach   // the operator of a term on a and b, one lane at a time
)

var bitwise = map[term.Op]opcode{term.BitAnd: opAnd, term.And: opAnd, term.BitOr: opOr, term.Or: opOr, term.BitXor: opXor}

type instruction struct {
	op   opcode
	to   int32
	args [3]int32 // zeros where there is none
	j, k int
	term *term.Term // of opEach
}

// zeros is the register that nothing writes.
const zeros = 0

// A code computes some terms for many states at once, so that the cost of decoding an instruction
// is shared among them. It has no jumps: every term has a value in every state.
//
// A register holds, for each state, how far a term is above its lower bound. That is mostly a small
// number, so several lanes lie in one word, and one instruction of the processor serves them all.
type code struct {
	format
	instructions []instruction
	results      []int32
	registers    int
	laneWork     int // for 8 lanes
}

// A window is as many bits of a row as a lane has. The fields in it are read and written together.
type window struct {
	word  int
	shift uint
}

// A compiler makes the code of some terms, first with a new register for each instruction.
type compiler struct {
	*planner
	*code
	known   map[*term.Term]int32
	windows map[window]int32
}

// compiler returns one whose lanes are wide enough for some terms.
func (p *planner) compiler(terms ...*term.Term) *compiler {
	widest := 0
	p.Terms.Walk(func(t *term.Term) { widest = max(widest, bits.Len(uint(t.Hi-t.Lo))) }, terms...)
	return &compiler{p, &code{format: formatFor(widest)}, map[*term.Term]int32{}, map[window]int32{}}
}

func (p *planner) compile(t *term.Term) *code {
	c := p.compiler(t)
	c.results = []int32{c.value(t)}
	return c.finish()
}

// A store is the fields of a window that a step writes.
type store struct {
	window
	mask uint64 // after the shift
}

// compileWrites returns code with a result for each store.
func (p *planner) compileWrites(writes []ground.Write) (_ *code, stores []store) {
	var terms []*term.Term
	for _, w := range writes {
		terms = append(terms, w.Value, p.Term(w.Cell))
	}
	c := p.compiler(terms...)
	for _, w := range writes {
		f := p.fields[w.Cell]
		at := c.windowOf(f)
		i := slices.IndexFunc(stores, func(s store) bool { return s.window == at })
		if i < 0 {
			i, stores, c.results = len(stores), append(stores, store{window: at}), append(c.results, zeros)
		}
		weight := 1 << (f.shift - at.shift)
		stores[i].mask |= f.mask << f.shift
		c.results[i] = c.addTimes(c.results[i], weight, c.value(w.Value), weight*(w.Value.Lo-f.lo))
	}
	return c.finish(), stores
}

func (c *compiler) windowOf(f field) window {
	if start := f.shift &^ (c.bits - 1); f.shift+uint(bits.Len64(f.mask)) <= start+c.bits {
		return window{f.word, start}
	}
	return window{f.word, f.shift}
}

func (c *compiler) emit(op opcode, j, k int, args ...int32) int32 {
	i := instruction{op: op, to: int32(len(c.instructions) + 1), j: j, k: k}
	copy(i.args[:], args)
	c.instructions = append(c.instructions, i)
	return i.to
}

func (c *compiler) value(t *term.Term) int32 {
	register, ok := c.known[t]
	if !ok {
		register = c.compute(t)
		c.known[t] = register
	}
	return register
}

func (c *compiler) compute(t *term.Term) int32 {
	switch t.Op {
	case term.Const:
		return zeros
	case term.Cell:
		return c.cell(t)
	case term.Deadlock:
		return c.emit(opDeadlock, 0, 0)
	case term.Narrow:
		return c.narrow(t)
	case term.Sum:
		return c.sum(t)
	case term.Not:
		return c.emit(opAffine, -1, 1, c.value(t.Args[0]))
	case term.Zero:
		return c.emit(opEqual, 0, -t.Args[0].Lo, c.value(t.Args[0]))
	case term.AtMost:
		return c.emit(opAtMost, 0, -t.Args[0].Lo, c.value(t.Args[0]))
	case term.Ite:
		return c.emit(opIte, t.Args[1].Lo-t.Lo, t.Args[2].Lo-t.Lo, c.value(t.Args[0]), c.value(t.Args[1]), c.value(t.Args[2]))
	}
	a, b := c.value(t.Args[0]), c.value(t.Args[1])
	if op, ok := bitwise[t.Op]; ok && t.Lo|t.Args[0].Lo|t.Args[1].Lo == 0 {
		return c.emit(op, 0, 0, a, b)
	}
	to := c.emit(opEach, 0, 0, a, b)
	c.instructions[to-1].term = t
	return to
}

func (c *compiler) cell(t *term.Term) int32 {
	if c.Cells[t.Value].Role == ground.Input {
		return c.emit(opInput, t.Value, t.Lo)
	}
	f := c.fields[t.Value]
	at := c.windowOf(f)
	if c.windows[at] == zeros {
		c.windows[at] = c.emit(opWindow, at.word, int(at.shift))
	}
	return c.emit(opField, int(f.shift-at.shift), int(f.mask), c.windows[at])
}

// narrow gives a value that is out of range the nearest that is not, so that it keeps to its lane.
func (c *compiler) narrow(t *term.Term) int32 {
	wide := t.Args[0]
	x := c.value(wide)
	if most := t.Hi - wide.Lo; t.Hi < wide.Hi {
		x = c.emit(opIte, 0, most, c.emit(opAtMost, 0, most, x), x, zeros)
	}
	if least := t.Lo - wide.Lo; least > 0 {
		x = c.emit(opIte, 0, -least, c.emit(opAtMost, 0, least, x), zeros, x)
	}
	return x
}

// sum lets a partial sum spill into the next lane. That cancels out, since the whole is in range.
func (c *compiler) sum(t *term.Term) int32 {
	total, constant := int32(zeros), t.Value-t.Lo
	for i, a := range t.Args {
		constant += t.Weights[i] * a.Lo
	}
	for i, a := range t.Args {
		total, constant = c.addTimes(total, t.Weights[i], c.value(a), constant), 0
	}
	return total
}

func (c *compiler) addTimes(a int32, j int, b int32, k int) int32 {
	if a == zeros && j == 1 && k == 0 {
		return b
	}
	return c.emit(opAddTimes, j, k, a, b)
}

// finish lets instructions share a register, so that those in use fit the processor's cache.
func (c *code) finish() *code {
	lastUse, given := make([]int, len(c.instructions)+1), make([]int32, len(c.instructions)+1)
	for n, i := range c.instructions {
		c.laneWork += i.laneWork(c.bits)
		for _, a := range i.args {
			lastUse[a] = n
		}
	}
	for _, r := range append(c.results, zeros) {
		lastUse[r] = -1
	}
	var free []int32
	c.registers = 1
	for n := range c.instructions {
		i := &c.instructions[n]
		for place, a := range i.args {
			if i.args[place] = given[a]; lastUse[a] == n {
				free, lastUse[a] = append(free, given[a]), -1
			}
		}
		if len(free) == 0 {
			free, c.registers = append(free, int32(c.registers)), c.registers+1
		}
		given[i.to], free = free[len(free)-1], free[:len(free)-1]
		i.to = given[i.to]
	}
	for n, r := range c.results {
		c.results[n] = given[r]
	}
	return c
}

func (i *instruction) laneWork(laneBits uint) int {
	switch i.op {
	case opWindow, opDeadlock:
		return 8
	case opEach:
		return 32
	}
	return int(laneBits / 8)
}
