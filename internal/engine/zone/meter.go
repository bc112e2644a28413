package zone

import (
	"errors"

	"github.com/symabs/symabs/internal/engine/halt"
)

var (
	errRelaxed = errors.New("an assumption was relaxed")
	errCostly  = errors.New("this part of the work has used its budget")
)

// A meter counts work, in steps like those on diagrams, and memory.
type meter struct {
	spend func(work int, bytes int64) error

	work, reported int
	deadline       int // the work at which a try ends; 0 for none
	bytes          int64
}

func (m *meter) charge(work int) {
	const interval = 1 << 13
	if m.work += work; m.work-m.reported < interval {
		return
	}
	err := m.spend(m.work-m.reported, m.bytes+m.bytes/2) // the collector needs room too
	if m.reported = m.work; err == nil && m.deadline > 0 && m.work > m.deadline {
		err = errCostly
	}
	halt.On(err)
}

// try calls f, and reports whether that ended within a budget. The memory that it took counts as free afterwards.
func (m *meter) try(budget int, f func()) bool {
	defer func(deadline int, bytes int64) { m.deadline, m.bytes = deadline, bytes }(m.deadline, m.bytes)
	m.deadline = m.work + budget
	err := halt.Catch(f)
	if err != nil && !errors.Is(err, errCostly) {
		halt.With(err)
	}
	return err == nil
}

// handle counts some operations on zones.
func (s *space) handle(operations int) { s.charge(operations * (2 + s.size*s.size/16)) }

// keep counts the memory of some zones, or frees it.
func (s *space) keep(zones int) { s.bytes += int64(zones * (64 + 8*s.size*s.size)) }
