package bdd

// scratch holds, by node, a position in the memo that is in use. It is never cleared: a position
// counts only if the memo has that node there (Briggs and Torczon, 1993).
type scratch []uint32

// A memo maps nodes to values for one traversal, at a fraction of the cost of a map. To make one
// ends the life of the last.
type memo[T any] struct {
	positions *scratch
	entries   []memoEntry[T]
}

type memoEntry[T any] struct {
	value T
	node  Node
}

func newMemo[T any](s *scratch) *memo[T] { return &memo[T]{positions: s} }

func (m *memo[T]) get(f Node) (value T, ok bool) {
	if positions := *m.positions; int(f) < len(positions) {
		if i := positions[f]; int(i) < len(m.entries) && m.entries[i].node == f {
			return m.entries[i].value, true
		}
	}
	return value, false
}

func (m *memo[T]) put(f Node, value T) {
	if int(f) >= len(*m.positions) {
		*m.positions = append(*m.positions, make([]uint32, int(f)+1-len(*m.positions))...)
	}
	if len(m.entries) == cap(m.entries) { // append would grow a large slice by only a quarter
		m.entries = append(make([]memoEntry[T], 0, 2*len(m.entries)+16), m.entries...)
	}
	(*m.positions)[f] = uint32(len(m.entries))
	m.entries = append(m.entries, memoEntry[T]{value, f})
}
