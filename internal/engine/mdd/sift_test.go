package mdd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
)

const unlimited = math.MaxInt64

func program(t *testing.T, family string, size int) *ground.Program {
	t.Helper()
	m, err := frontend.Load([]string{"../../../benchmarks/families/" + family + ".mas"}, frontend.Options{Defines: map[string]int{"N": size}})
	if err != nil {
		t.Fatal(err)
	}
	p, err := ground.Ground(m, ground.Options{Assumed: &ground.Assumptions{}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func search(t *testing.T, p *ground.Program, cells []int, limit int64) *Search {
	s := New(p, cells, [][]int{p.Start()})
	t.Cleanup(s.Stop)
	s.Run(limit)
	return s
}

// halfway tests searches in random orders, each paused after half of its work.
func halfway(t *testing.T, test func(*testing.T, *Search)) {
	for family, size := range map[string]int{"queue": 2, "filter": 3, "permutations": 5} {
		p := program(t, family, size)
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(family, "/", seed), func(t *testing.T) {
				cells := rand.New(rand.NewPCG(seed, 0)).Perm(len(p.Cells))
				cells = slices.DeleteFunc(cells, func(cell int) bool { return p.Cells[cell].Bits() == 0 })
				test(t, search(t, p, cells, search(t, p, cells, unlimited).Work()/2))
			})
		}
	}
}

// recount finds the cost of a sieve from its order.
func recount(v *Sieve, p *ground.Program) (cost int) {
	for _, r := range v.rows {
		at := slices.Index(v.Order(), r.cell)
		cost += len(r.edges)
		for _, cells := range p.Touches() {
			touched := func(cell int) bool { return slices.Contains(cells, cell) }
			if slices.ContainsFunc(v.Order()[:at+1], touched) && slices.ContainsFunc(v.Order()[at:], touched) {
				cost += len(r.edges)
			}
		}
	}
	return cost
}

func sorted(cells []int) []int { return slices.Sorted(slices.Values(cells)) }

func TestSiftingKeepsItsCostTrue(t *testing.T) {
	halfway(t, func(t *testing.T, s *Search) {
		v := s.Sieve(unlimited)
		for before := v.cost; v.Next(unlimited); before = v.cost {
			if want := recount(v, s.program); v.cost != want || v.cost > before {
				t.Fatalf("the cost went from %d to %d, and is really %d", before, v.cost, want)
			}
		}
	})
}

func TestASiftedOrderCountsTheSame(t *testing.T) {
	changed := false
	halfway(t, func(t *testing.T, s *Search) {
		v := s.Sieve(unlimited)
		for v.Next(unlimited) {
			if diff := cmp.Diff(sorted(s.Order()), sorted(v.Order())); diff != "" {
				t.Fatal(diff)
			}
		}
		changed = changed || !slices.Equal(s.Order(), v.Order())
		s.Run(unlimited)
		if got, want := search(t, s.program, v.Order(), unlimited).Count(), s.Count(); got.Cmp(want) != 0 {
			t.Errorf("%v states in the order %v, but %v in %v", got, v.Order(), want, s.Order())
		}
	})
	if !changed {
		t.Error("no cell was ever moved")
	}
}

func TestASieveKeepsToItsLimits(t *testing.T) {
	halfway(t, func(t *testing.T, s *Search) {
		if s.Sieve(1) != nil {
			t.Error("a sample of more than one edge was taken")
		}
		for _, allowed := range []int64{0, 10, 100} {
			v := s.Sieve(unlimited)
			limit := v.Work() + allowed
			for range v.rows {
				v.Next(limit)
			}
			if v.Next(limit) || v.Work() > limit {
				t.Errorf("it goes on, or has worked %d with a limit of %d", v.Work(), limit)
			}
			if diff := cmp.Diff(sorted(s.Order()), sorted(v.Order())); diff != "" {
				t.Error(diff)
			}
		}
	})
}

// states lists those of a sample, each as the codes of its cells.
func states(s *sample) (all []string) {
	codes := map[int]uint32{}
	var visit func(rows []row, n node)
	visit = func(rows []row, n node) {
		if len(rows) == 0 {
			all = append(all, fmt.Sprint(codes))
			return
		}
		for _, e := range rows[0].node(n) {
			codes[rows[0].cell] = e.code
			visit(rows[1:], e.child)
		}
	}
	visit(s.rows, 0)
	slices.Sort(all)
	return all
}

func TestASwapKeepsTheStatesAndASecondUndoesIt(t *testing.T) {
	shape := func(s *sample) (rows [][3]int) {
		for _, r := range s.rows {
			rows = append(rows, [3]int{r.cell, r.nodes(), len(r.edges)})
		}
		return rows
	}
	halfway(t, func(t *testing.T, s *Search) {
		v := s.Sieve(unlimited).sample
		want, before := states(v), shape(v)
		for i := range len(v.rows) - 1 {
			if v.swap(i); v.rows[i+1].cell != before[i][0] || !slices.Equal(want, states(v)) {
				t.Fatalf("a swap of row %d leaves it in place, or changes the states", i)
			}
			if v.swap(i); !slices.Equal(before, shape(v)) || !slices.Equal(want, states(v)) {
				t.Fatalf("two swaps of row %d change the states, or the rows from %v to %v", i, before, shape(v))
			}
		}
	})
}

func TestBytesIsNearTheMemoryInUse(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for family, size := range map[string]int{"multiplier": 8, "coherence": 30, "filter": 5} { // moves, terms, nodes
		p := program(t, family, size)
		cells := slices.DeleteFunc(rand.New(rand.NewPCG(1, 0)).Perm(len(p.Cells)), func(cell int) bool { return p.Cells[cell].Bits() == 0 })
		before := heap()
		s := search(t, p, cells, 1<<20)
		if used := heap() - before; used > 3*s.Bytes()/2 || used < s.Bytes()/2 {
			t.Errorf("%s: Bytes is %d, but %d are in use", family, s.Bytes(), used)
		}
	}
}
