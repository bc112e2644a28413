package reduce

import "github.com/symabs/symabs/internal/engine/term"

// A Pace is told of the work since its last call, and reports whether more is wanted.
type Pace func(work int) bool

// A meter ends the analyses after some tenths of a second's work. What they have found by then stands.
type meter struct {
	pace         Pace
	work, polled int
	over         bool
}

// spent reports whether to stop.
func (m *meter) spent() bool {
	const pollInterval, mostWork = 1 << 14, 1 << 24
	if m.work-m.polled >= pollInterval && !m.over {
		m.over = !m.pace((m.work-m.polled)/2) || m.work > mostWork
		m.polled = m.work
	}
	return m.over
}

// A memo holds something for each term, and forgets it all at no cost.
type memo[T any] struct {
	entries []entry[T]
	age     int
}

type entry[T any] struct {
	value T
	age   int // that of the memo plus one, while it is valid
}

func (m *memo[T]) forget() { m.age++ }

func (m *memo[T]) get(t *term.Term) (value T, ok bool) {
	if int(t.ID) < len(m.entries) && m.entries[t.ID].age > m.age {
		return m.entries[t.ID].value, true
	}
	return value, false
}

func (m *memo[T]) set(t *term.Term, value T) {
	if short := int(t.ID) + 1 - len(m.entries); short > 0 {
		m.entries = append(m.entries, make([]entry[T], short)...)
	}
	m.entries[t.ID] = entry[T]{value, m.age + 1}
}
