package listing

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // a flag on the command line still wins
	os.Exit(m.Run())
}

// A bench is some random terms, and a batch of random states of which some are selected.
type bench struct {
	planner
	expander
	terms  []*term.Term
	states [][]int // by lane, with the input
	on     selection
}

// input is the cell that no row holds. Those before it are variables.
const input = 5

// onBenches checks a property with cells whose ranges lie on either side of each width of a lane.
func onBenches(t *testing.T, property func(*rapid.T, *bench)) {
	for _, span := range []int{5, 127, 128, 1<<15 - 1, 1 << 15, 1<<31 - 1, 1 << 31} {
		t.Run(fmt.Sprint(span), rapid.MakeCheck(func(t *rapid.T) {
			b := &bench{planner: planner{Program: &ground.Program{Terms: term.NewBuilder(nil)}}}
			b.drawCells(t, span)
			b.drawStates(t)
			for range 16 {
				b.terms = append(b.terms, b.drawTerm(t, span))
			}
			property(t, b)
		}))
	}
}

// between often gives an end of the range.
func between(lo, hi int) *rapid.Generator[int] {
	return rapid.OneOf(rapid.IntRange(lo, hi), rapid.SampledFrom([]int{lo, hi}))
}

func (b *bench) drawCells(t *rapid.T, most int) {
	for cell := range input + 1 {
		span := between(1, most).Draw(t, "span")
		lo := min(rapid.SampledFrom([]int{0, -span / 2, -span, 1000}).Draw(t, "lo"), math.MaxInt32-span)
		b.Cells = append(b.Cells, ground.Cell{Lo: lo, Hi: lo + span})
		b.terms = append(b.terms, b.Term(cell))
	}
	b.Cells[input].Role = ground.Input
	b.terms = append(b.terms, b.Terms.Deadlock(), b.Terms.Const(rapid.IntRange(-9, 9).Draw(t, "constant")))
	b.layout = newLayout(b.Cells)
	b.batch.layout = b.layout
}

// drawStates selects an odd number, which leaves lanes over in the last word of a register.
func (b *bench) drawStates(t *rapid.T) {
	const states = 20
	draw := func(cell int) int { return between(b.Cells[cell].Lo, b.Cells[cell].Hi).Draw(t, "value") }
	b.inputs, b.places = []int{input: draw(input)}, make([]place, states)
	for range states {
		state := slices.Clone(b.inputs)
		for cell := range input {
			state[cell] = draw(cell)
		}
		b.states, b.rows = append(b.states, state), append(b.rows, b.pack(state)...)
		b.stuck = append(b.stuck, rapid.Uint64Range(0, 1).Draw(t, "stuck"))
	}
	b.on = rapid.Permutation(everyLane[:states]).Draw(t, "lanes")[:1+2*between(0, states/2-1).Draw(t, "pairs")]
}

// drawTerm applies an operator to earlier terms. Like them, the result fits in 32 bits.
func (b *bench) drawTerm(t *rapid.T, span int) *term.Term {
	o, earlier := b.Terms, rapid.SampledFrom(b.terms)
	x, y, z := earlier.Draw(t, "x"), earlier.Draw(t, "y"), earlier.Draw(t, "z")
	lo := between(x.Lo, x.Hi).Draw(t, "lo")
	all := []*term.Term{
		o.Narrow(x, lo, between(lo, min(x.Hi, lo+span)).Draw(t, "hi")),
		o.Add(x, y, z), o.Sub(x, y), o.Neg(x), o.Mul(x, y), o.Div(x, y), o.Mod(x, y), o.Min(x, y), o.Max(x, y),
		o.Bitwise(term.BitAnd, x, y), o.Bitwise(term.BitOr, x, y), o.Bitwise(term.BitXor, x, y),
		o.Eq(x, o.Const(lo)), o.Le(x, o.Const(lo)), o.Eq(x, y), o.Lt(x, y),
		o.And(o.Truth(x), o.Truth(y)), o.Or(o.Truth(x), o.Truth(y)), o.Ite(o.Le(x, o.Const(lo)), y, z),
	}
	// A permutation, since rapid would mostly sample the first.
	return o.Narrow(rapid.Permutation(all).Draw(t, "operator")[len(all)-1], math.MinInt32, math.MaxInt32)
}

func (b *bench) evaluator(lane uint16) *term.Evaluator {
	e := &term.Evaluator{Deadlock: b.stuck[lane] == 1}
	e.At(b.states[lane])
	return e
}

func TestCodeAgreesWithTheEvaluator(t *testing.T) {
	onBenches(t, func(t *rapid.T, b *bench) {
		for _, x := range b.terms {
			c := b.compile(x)
			b.run(c, b.on)
			for i, lane := range b.on {
				at := uint(i) * c.bits
				got := x.Lo + int(b.result(c, 0)[at/64]>>(at%64)&(1<<c.bits-1))
				if want := b.evaluator(lane).Value(x); got != want {
					t.Fatalf("%+v in %v, in lanes of %d bits: got %d, want %d", x, b.states[lane], c.bits, got, want)
				}
			}
		}
	})
}

func TestWritesAgreeWithTheEvaluator(t *testing.T) {
	onBenches(t, func(t *rapid.T, b *bench) {
		o, some := b.Terms, rapid.SampledFrom(b.terms)
		step := ground.Step{Enabled: o.Truth(some.Draw(t, "guard"))}
		if !b.evaluator(b.on[0]).Holds(step.Enabled) {
			step.Enabled = o.Not(step.Enabled)
		}
		for cell, c := range b.Cells[:input] {
			if rapid.Bool().Draw(t, "written") { // the value is in range only where the step is enabled
				value := o.Ite(step.Enabled, o.Narrow(some.Draw(t, "value"), c.Lo, c.Hi), some.Draw(t, "elsewhere"))
				step.Writes = append(step.Writes, ground.Write{Cell: cell, Value: value})
			}
		}
		var on selection
		var want []uint64
		for _, lane := range b.on {
			if e := b.evaluator(lane); e.Holds(step.Enabled) {
				on, want = append(on, lane), append(want, b.pack(step.Apply(e, e.State()))...)
			}
		}
		body, stores := b.compileWrites(step.Writes)
		b.take(&rule{body: body, stores: stores}, on)
		if diff := cmp.Diff(want, b.successors); diff != "" {
			t.Fatalf("in lanes of %d bits: %s", body.bits, diff)
		}
	})
}
