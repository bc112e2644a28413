package bdd_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/bits"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symabs/symabs/bdd"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // a flag on the command line still wins
	os.Exit(m.Run())
}

// A table is the truth table of a function of six levels; bit l of a row's number is level l.
type table uint64

var (
	sixLevels = []int{0, 1, 2, 3, 4, 5}
	backends  = map[string]bdd.Backend{"native": bdd.Native, "rudd": bdd.Rudd}
)

// build makes the function of the levels that is true on the rows that holds accepts.
func build(m *bdd.Manager, levels []int, holds func(row int) bool) bdd.Node {
	var from func(i, row int) bdd.Node
	from = func(i, row int) bdd.Node {
		if i < len(levels) {
			return m.Branch(levels[i], from(i+1, row), from(i+1, row|1<<i))
		}
		if holds(row) {
			return bdd.True
		}
		return bdd.False
	}
	return m.Scope(func() bdd.Node { return from(0, 0) })
}

func (t table) has(row int) bool { return t>>row&1 == 1 }

func read(m *bdd.Manager, f bdd.Node, levels []int) (t table) {
	for row := range 1 << len(levels) {
		if m.Holds(f, func(level int) bool { return row>>slices.Index(levels, level)&1 == 1 }) {
			t |= 1 << row
		}
	}
	return t
}

func (t table) exists(levels []int) table {
	for _, level := range levels {
		for row := range 64 {
			if t.has(row ^ 1<<level) {
				t |= 1 << row
			}
		}
	}
	return t
}

// tables are sparse, dense and independent of some levels often enough to reach every case.
var tables = rapid.Custom(func(t *rapid.T) table {
	f := table(rapid.Uint64().Draw(t, "rows")*0x9E3779B97F4A7C15) & table(rapid.Uint64().Draw(t, "mask")*0xD6E8FEB86659FD93)
	f = f.exists(rapid.SliceOfN(rapid.IntRange(0, 5), 0, 2).Draw(t, "ignored"))
	if rapid.Bool().Draw(t, "negated") {
		return ^f
	}
	return f
})

// onBoth checks a property of each back end, with a collection at every safe point.
func onBoth(t *testing.T, property func(*rapid.T, *bdd.Manager)) {
	for name, backend := range backends {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			property(t, bdd.New(context.Background(), 6, bdd.Options{Backend: backend, CollectAlways: true}))
		}))
	}
}

func TestOperationsMatchTruthTables(t *testing.T) {
	onBoth(t, func(t *rapid.T, m *bdd.Manager) {
		want := rapid.SliceOfN(tables, 3, 3).Draw(t, "functions")
		var nodes []bdd.Node
		for _, f := range want {
			nodes = append(nodes, build(m, sixLevels, f.has))
		}
		for range 12 {
			pick := rapid.IntRange(0, len(want)-1)
			i, j, k := pick.Draw(t, "f"), pick.Draw(t, "g"), pick.Draw(t, "h")
			f, g, h := nodes[i], nodes[j], nodes[k]
			gone := rapid.SliceOfN(rapid.IntRange(0, 5), 0, 3).Draw(t, "quantified")
			mark := m.Mark()
			got := []bdd.Node{m.Not(f), m.And(f, g), m.Or(f, g), m.Xor(f, g), m.Diff(f, g), m.Ite(f, g, h),
				m.Exists(f, m.Cube(gone)), m.AndExists(f, g, m.Cube(gone))}
			a, b, c := want[i], want[j], want[k]
			expected := []table{^a, a & b, a | b, a ^ b, a &^ b, a&b | ^a&c, a.exists(gone), (a & b).exists(gone)}
			for op := range got {
				if rows := read(m, got[op], sixLevels); rows != expected[op] {
					t.Fatalf("operation %d gives %x, want %x", op, rows, expected[op])
				}
			}
			op := rapid.IntRange(0, len(got)-1).Draw(t, "kept")
			m.Release(mark, got[op])
			if got[op] != build(m, sixLevels, expected[op].has) {
				t.Fatalf("two nodes for the function %x", expected[op])
			}
			nodes, want = append(nodes, got[op]), append(want, expected[op])
		}
	})
}

var stateLevels = []int{0, 2, 4, 6, 8, 10}

func TestInspection(t *testing.T) {
	onBoth(t, func(t *rapid.T, m *bdd.Manager) {
		want := tables.Draw(t, "f")
		f := build(m, stateLevels, want.has)
		if got := m.Count(f, stateLevels); got.Int64() != int64(bits.OnesCount64(uint64(want))) {
			t.Fatalf("Count = %v for %x", got, want)
		}
		var listed table
		m.Each(f, stateLevels, func(values []bool) bool { listed ^= 1 << rowOf(values); return true })
		if listed != want {
			t.Fatalf("Each lists %x, want %x", listed, want)
		}
		for i, level := range stateLevels {
			if tested := want.exists([]int{i}) != want; tested != slices.Contains(m.Support(f), level) {
				t.Fatalf("Support = %v for %x", m.Support(f), want)
			}
		}
		if want == 0 {
			return
		}
		state := rapid.SliceOfN(rapid.Bool(), 6, 6).Draw(t, "start")
		start := rowOf(state)
		m.Nearest(f, state)
		for row := range 64 {
			if !want.has(rowOf(state)) || want.has(row) && bits.OnesCount(uint(row^start)) < bits.OnesCount(uint(rowOf(state)^start)) {
				t.Fatalf("Nearest to %b in %x is not %b", start, want, rowOf(state))
			}
		}
	})
}

func rowOf(values []bool) (row int) {
	for i, v := range values {
		if v {
			row |= 1 << i
		}
	}
	return row
}

// drawRelation draws a relation on three of six bits, and adds its pairs to next.
func drawRelation(t *rapid.T, m *bdd.Manager, next *[64]table) bdd.Relation {
	var levels, writes []int
	written := 0
	for _, bit := range slices.Sorted(slices.Values(rapid.Permutation(sixLevels).Draw(t, "bits")[:3])) {
		levels = append(levels, 2*bit)
		if rapid.Bool().Draw(t, "written") {
			levels, writes, written = append(levels, 2*bit+1), append(writes, 2*bit), written|1<<bit
		}
	}
	pairs := tables.Draw(t, "pairs") & tables.Draw(t, "thinned")
	for from := range 64 {
		for to := range 64 {
			row := 0
			for i, level := range levels {
				row |= [2]int{from, to}[level%2] >> (level / 2) & 1 << i
			}
			if (from^to)&^written == 0 && pairs.has(row) {
				next[from] |= 1 << to
			}
		}
	}
	return bdd.Relation{Pairs: build(m, levels, pairs.has), Writes: m.Cube(writes), Group: rapid.IntRange(0, 11).Draw(t, "group")}
}

func TestImagesAndClosuresMatchAGraphSearch(t *testing.T) {
	onBoth(t, func(t *rapid.T, m *bdd.Manager) {
		var next, previous [64]table
		steps := m.Steps()
		for range rapid.IntRange(0, 3).Draw(t, "batches") {
			mark := m.Mark()
			steps = steps.With(drawRelation(t, m, &next), drawRelation(t, m, &next))
			m.Release(mark)
		}
		for i := range 64 * 64 {
			previous[i%64] |= next[i/64] >> (i % 64) & 1 << (i / 64)
		}
		set := table(1)<<rapid.IntRange(0, 63).Draw(t, "state") | tables.Draw(t, "set")&tables.Draw(t, "thinned")
		for _, within := range []table{^table(0), tables.Draw(t, "within")} {
			for direction, graph := range [][64]table{next, previous} {
				image := func(set table) (to table) {
					for from := range 64 {
						if set.has(from) {
							to |= graph[from] & within
						}
					}
					return to
				}
				closure := set
				for range 64 {
					closure |= image(closure)
				}
				s, f, w := []bdd.Steps{steps, steps.Reversed()}[direction], build(m, stateLevels, set.has), build(m, stateLevels, within.has)
				if got := read(m, m.Image(f, s, w), stateLevels); got != image(set) {
					t.Fatalf("direction %d: Image = %x, want %x", direction, got, image(set))
				}
				if got := read(m, m.Closure(f, s, w), stateLevels); got != closure {
					t.Fatalf("direction %d: Closure = %x, want %x", direction, got, closure)
				}
			}
		}
	})
}

// farEquality compares two words that are not interleaved, which takes 2^width nodes.
func farEquality(m *bdd.Manager, width int) {
	f := bdd.True
	for i := range width {
		f = m.Diff(f, m.Xor(m.Var(2*i), m.Var(2*(width+i))))
	}
}

func TestLimitsInterruptAnOperation(t *testing.T) {
	for name, backend := range backends {
		t.Run(name, func(t *testing.T) {
			m := bdd.New(context.Background(), 80, bdd.Options{Backend: backend, MaxBytes: 8 << 20})
			if m.Try(1000, func() { farEquality(m, 40) }) || !m.Try(1e6, func() { farEquality(m, 4) }) {
				t.Error("Try does not tell a spent budget from a sufficient one")
			}
			if m.Try(1000, func() { m.Try(1e12, func() { farEquality(m, 40) }) }) {
				t.Error("an inner budget outlasts the outer one")
			}
			if err := m.Run(func() { farEquality(m, 40) }); !errors.Is(err, bdd.ErrMemory) {
				t.Errorf("past MaxBytes, Run = %v", err)
			}
			ctx, cancel := context.WithCancel(context.Background())
			cancel()
			m = bdd.New(ctx, 80, bdd.Options{Backend: backend})
			if err := m.Run(func() { farEquality(m, 40) }); !errors.Is(err, context.Canceled) {
				t.Errorf("when cancelled, Run = %v", err)
			}
		})
	}
}

// swaps returns a set with the first half of n bits true, and steps that swap neighbours.
func swaps(m *bdd.Manager, n int) (start bdd.Node, steps bdd.Steps, levels []int) {
	start, steps = bdd.True, m.Steps()
	for i := range n {
		levels = append(levels, 2*i)
		if bit := m.Var(2 * i); i < n/2 {
			start = m.And(start, bit)
		} else {
			start = m.Diff(start, bit)
		}
		if i > 0 {
			differs := m.Or(m.Xor(m.Var(2*i-2), m.Var(2*i+1)), m.Xor(m.Var(2*i), m.Var(2*i-1)))
			steps = steps.With(bdd.Relation{Pairs: m.Not(differs), Writes: m.Cube([]int{2*i - 2, 2 * i}), Group: 2*i - 2})
		}
	}
	return start, steps, levels
}

// Swapping neighbours spreads 40 tokens over 80 places in every possible way.
func Example() {
	m := bdd.New(context.Background(), 80, bdd.Options{})
	start, steps, levels := swaps(m, 80)
	fmt.Println(m.Count(m.Closure(start, steps, bdd.True), levels))
	// Output: 107507208733336176461620
}

func BenchmarkKernel(b *testing.B) {
	for name, backend := range backends {
		b.Run("apply/"+name, func(b *testing.B) {
			for b.Loop() {
				farEquality(bdd.New(context.Background(), 32, bdd.Options{Backend: backend}), 16)
			}
		})
		b.Run("closure/"+name, func(b *testing.B) {
			for b.Loop() {
				m := bdd.New(context.Background(), 40, bdd.Options{Backend: backend})
				start, steps, _ := swaps(m, 40)
				m.Closure(start, steps, bdd.True)
			}
		})
	}
}

func TestAtMostMatchesTheSums(t *testing.T) {
	onBoth(t, func(t *rapid.T, m *bdd.Manager) {
		var addends []bdd.Addend
		for i := rapid.IntRange(0, 2).Draw(t, "first"); i < 6; i += rapid.IntRange(0, 1).Draw(t, "gap") {
			n := rapid.IntRange(1, min(2, 6-i)).Draw(t, "levels")
			addends = append(addends, bdd.Addend{Levels: stateLevels[i : i+n], Values: rapid.SliceOfN(rapid.IntRange(-4, 4), 1<<n, 1<<n).Draw(t, "values")})
			i += n
		}
		set, bound := tables.Draw(t, "set"), rapid.IntRange(-6, 6).Draw(t, "bound")
		want := build(m, stateLevels, func(row int) bool {
			sum := 0
			for _, a := range addends {
				code := 0
				for _, level := range a.Levels {
					code = 2*code + row>>(level/2)&1
				}
				sum += a.Values[code]
			}
			return set.has(row) && sum <= bound
		})
		if got := m.AtMost(build(m, stateLevels, set.has), addends, bound); got != want {
			t.Fatalf("AtMost = %x, want %x", read(m, got, stateLevels), read(m, want, stateLevels))
		}
	})
}
