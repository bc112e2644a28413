package order

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
)

// A layout is a model with its derived order.
type layout struct {
	*ground.Program
	t     *testing.T
	order Order
}

// derive lays out a model in which id_t has n values, and p and q are permutations of them.
func derive(t *testing.T, text string, n int, seed uint64) layout {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	table := func() string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(random.Perm(n)), "[]"), " ", ",") }
	text = fmt.Sprintf("const int N = %d; typedef int[0,N-1] id_t; const int p[N] = {%s}, q[N] = {%s};\n", n, table(), table()) + text
	m, err := frontend.Parse([]frontend.File{{Name: "model.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	program, err := ground.Ground(m, ground.Options{Assumed: &ground.Assumptions{}})
	if err != nil {
		t.Fatal(err)
	}
	l := layout{program, t, Derive(program, nil)}
	withBits := slices.DeleteFunc(upTo(len(l.Cells)), func(cell int) bool { return l.Cells[cell].Bits() == 0 })
	if listed := slices.Sorted(slices.Values(slices.Concat(l.order...))); !slices.Equal(listed, withBits) {
		t.Fatalf("the order lists %v, but the cells with bits are %v", listed, withBits)
	}
	return l
}

// at returns the number of the word that a cell is in.
func (l layout) at(format string, args ...any) int {
	l.t.Helper()
	name := fmt.Sprintf(format, args...)
	for i, word := range l.order {
		for _, cell := range word {
			if cell < len(l.Model.Cells) && l.Model.Cells[cell].Name == name {
				return i
			}
		}
	}
	l.t.Fatalf("the order has no %s", name)
	return 0
}

// spans returns, in ascending order, how many words each distinct step reaches over, hubs aside.
func (l layout) spans(hubs ...string) (spans []int) {
	places := map[int]int{}
	for i, word := range l.order {
		for _, cell := range word {
			if cell < len(l.Model.Cells) && !slices.Contains(hubs, l.Model.Cells[cell].Name) {
				places[cell] = i
			}
		}
	}
	for _, s := range l.Steps {
		var touched []int
		for _, cell := range s.Touches() {
			if place, ok := places[cell]; ok {
				touched = append(touched, place)
			}
		}
		if len(touched) > 0 {
			spans = append(spans, slices.Max(touched)-slices.Min(touched)+1)
		}
	}
	slices.Sort(spans)
	return spans
}

const clerk = `
chan ask[N], vote[N]; bool post[N];
process Voter(const id_t id) {
  int[0,2] choice; state idle, waits, has, done; init idle;
  trans idle -> waits { sync ask[id]!; }, waits -> has { guard post[p[id]]; assign post[p[id]] = false; },
    has -> done { select c : int[1,2]; sync vote[id]!; assign choice = c; };
}
process Clerk() {
  bool asked[N]; int[0,N] votes; state open, closed; init open;
  trans open -> open { select v : id_t; sync ask[v]?; assign asked[q[v]] = true, post[p[v]] = true; }, open -> closed { },
    closed -> closed { select v : id_t; guard asked[q[v]] && votes < N; sync vote[v]?; assign votes++; };
}
system Voter, Clerk;`

func TestAgentsSitWithTheirCells(t *testing.T) {
	for seed := range uint64(4) {
		// A voter has four cells. The hubs may come between them, and so may a neighbour's.
		if spans := derive(t, clerk, 30, seed).spans("Clerk", "Clerk.votes"); slices.Max(spans) > 8 {
			t.Errorf("seed %d: a step reaches over %d words", seed, slices.Max(spans))
		}
	}
}

func TestARingIsCutOpenOnce(t *testing.T) {
	const ring = `bool fork[N]; int[0,3] room;
process P(const id_t id) {
  const int left = q[p[id]], right = q[(p[id] + 1) % N];
  state out, hungry, eating; init out;
  trans out -> hungry { guard room < 3; assign room++; },
    hungry -> eating { guard !fork[left] && !fork[right]; assign fork[left] = true, fork[right] = true; },
    eating -> out { assign fork[left] = false, fork[right] = false, room--; };
}
system P;`
	for seed := range uint64(4) {
		spans := derive(t, ring, 60, seed).spans("room")
		if long := len(spans) - slices.IndexFunc(append(spans, 100), func(span int) bool { return span > 8 }); long > 4 {
			t.Errorf("seed %d: %d steps are long, which is more than two agents have", seed, long)
		}
	}
}

func TestAMeshIsSwept(t *testing.T) {
	const mesh = `const int WIDTH = 5; bool on[N];
process P(const id_t id) {
  const int me = p[id], east = me % WIDTH == WIDTH - 1 ? me : me + 1, south = me + WIDTH < N ? me + WIDTH : me;
  state s; init s;
  trans s -> s { guard !on[q[east]]; assign on[q[me]] = !on[q[me]]; }, s -> s { guard !on[q[south]]; assign on[q[me]] = !on[q[me]]; };
}
system P;`
	for seed := range uint64(4) {
		if spans := derive(t, mesh, 150, seed).spans(); slices.Max(spans) > 20 {
			t.Errorf("seed %d: a step reaches over %d words of a mesh that is 5 wide", seed, slices.Max(spans))
		}
	}
}

func TestEachComponentKeepsItsHub(t *testing.T) {
	const locks = `bool lock[5];
process P(const id_t id) {
  state out, inside; init out;
  trans out -> inside { guard !lock[p[id] % 5]; assign lock[p[id] % 5] = true; }, inside -> out { assign lock[p[id] % 5] = false; };
}
system P;`
	if spans := derive(t, locks, 60, 1).spans(); slices.Max(spans) > 13 {
		t.Errorf("a step reaches over %d words, but a lock and its users are 13", slices.Max(spans))
	}
}

func TestItemsTravelUpAPipeline(t *testing.T) {
	const pipeline = `bool full[N];
process P(const id_t id) {
  const int to = p[id], from = to == 0 ? 0 : to - 1;
  state s; init s;
  trans s -> s { guard to == 0; assign full[q[0]] = true; },
    s -> s { guard to > 0 && full[q[from]] && !full[q[to]]; assign full[q[from]] = false, full[q[to]] = true; };
}
system P;`
	for seed := range uint64(4) {
		l := derive(t, pipeline, 30, seed)
		for _, s := range l.Steps {
			if source := s.Writes[0].Cell; len(s.Writes) == 1 && l.at("%s", l.Model.Cells[source].Name) < 25 {
				t.Errorf("seed %d: the source is not at the bottom of %v", seed, l.order)
			}
		}
	}
}

func TestAnIndexComesBeforeItsArray(t *testing.T) {
	const stack = `int[0,2] slot[N]; int[0,N] height;
process P() {
  int[0,2] held; state a, b; init a;
  trans a -> b { select v : int[1,2]; assign held = v; }, b -> a { guard height < N; assign slot[height] = held, height++; },
    a -> a { guard height > 0; assign height--, slot[height] = 0; };
}
system P;`
	l := derive(t, stack, 40, 1)
	if at := l.at("height"); at > 8 {
		t.Errorf("the index of 40 slots is word %d", at)
	}
}

const registers = `int[0,255] a, b, total, apart, link[N];
process P() {
  state s, u; init s;
  trans s -> u { select v : int[0,255]; assign a = v; }, u -> s { guard a < b; assign total = (a + total) % 256; }, u -> s { assign b = (b + 1) % 256; },
    s -> s { guard a > 9; assign apart = (apart + 1) % 256, link[0] = (link[0] + 1) % 256; },
    s -> s { select i : int[1,N-1]; assign link[i] = link[i - 1]; };
}
system P;`

func TestWideCellsThatMeetAreInterleaved(t *testing.T) {
	l := derive(t, registers, 20, 1)
	if word := l.at("a"); l.at("b") != word || l.at("total") != word || l.at("apart") == word {
		t.Errorf("a, b and total should make a word without apart: %v", l.order)
	}
	if l.at("link[0]") == l.at("link[1]") {
		t.Errorf("a chain of 20 bytes is interleaved: %v", l.order)
	}
}

func TestAnOrderIsRepeatable(t *testing.T) {
	for _, text := range []string{clerk, registers} {
		l := derive(t, text, 20, 1)
		named := slices.DeleteFunc(slices.Concat(l.order...), func(cell int) bool { return cell >= len(l.Model.Cells) })
		for _, first := range [][]int{nil, nil, named} {
			if diff := cmp.Diff(l.order, Derive(l.Program, first)); diff != "" {
				t.Errorf("with %v first: %s", first, diff)
			}
		}
	}
}

func TestNamedCellsComeFirst(t *testing.T) {
	l := derive(t, clerk, 5, 1)
	cells := slices.Concat(l.order...)
	a, b := cells[len(cells)-1], cells[3]
	want := slices.Concat([]int{a, b}, without(cells, set([]int{a, b})))
	if diff := cmp.Diff(want, slices.Concat(Derive(l.Program, []int{a, b, a})...)); diff != "" {
		t.Error(diff)
	}
}

func TestSiftingKeepsItsCostsTrue(t *testing.T) {
	g := newGraph(derive(t, registers, 20, 1).Program)
	s := newSifter(g, rand.New(rand.NewPCG(1, 0)).Perm(len(g.words)))
	before := s.total()
	s.polish(mostEffort)
	if diff := cmp.Diff(newSifter(g, s.row).costs, s.costs); diff != "" || s.total() >= before {
		t.Errorf("from %g to %g: %s", before, s.total(), diff)
	}
}

func TestAModelWithoutBits(t *testing.T) {
	if l := derive(t, "process P() { state s; init s; trans s -> s { }; } system P;", 1, 1); len(l.order) != 0 {
		t.Errorf("the order is %v", l.order)
	}
}
