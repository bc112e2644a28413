package bdd

import (
	"context"
	"errors"
)

// ErrMemory reports that the diagrams outgrew Options.MaxBytes.
var ErrMemory = errors.New("the memory limit was reached")

var errBudget = errors.New("the work budget was spent")

// pollInterval is the work between two looks at the context: about a millisecond.
const pollInterval = 1 << 14

// interrupt is the panic that unwinds a recursion. Checking for an error at every return
// would slow the kernel, and clutter every formula written on top of it.
type interrupt struct{ err error }

// A meter counts work, and interrupts it at a limit.
type meter struct {
	work, nextPoll, limit int64
	ctx                   context.Context
	watch                 func()
}

func (t *meter) charge(work int64) {
	if t.work += work; t.work >= t.nextPoll {
		t.poll()
	}
}

func (t *meter) poll() {
	if t.work >= t.limit {
		panic(interrupt{errBudget})
	}
	t.nextPoll = min(t.work+pollInterval, t.limit)
	t.watch()
	if err := t.ctx.Err(); err != nil {
		panic(interrupt{err})
	}
}

// Run calls f, and returns the context's error or ErrMemory if either cut it short.
func (m *Manager) Run(f func()) error {
	defer m.meter.watch()
	return m.catch(f)
}

func (m *Manager) catch(f func()) (err error) {
	mark := m.Mark()
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interrupt:
			m.roots.rewind(mark)
			err = cause.err
		default:
			panic(cause)
		}
	}()
	f()
	return nil
}

// Try calls f and reports whether it ended within the budget of work. If not, f was cut short in
// the middle of some operation, and the nodes that it pinned are released. The cache keeps what
// was found, so a second try resumes cheaply.
func (m *Manager) Try(budget int64, f func()) bool {
	t := &m.meter
	outer := t.limit
	t.limit = t.work + min(budget, outer-t.work)
	t.nextPoll = min(t.nextPoll, t.limit)
	defer func() { t.limit = outer }()
	err := m.catch(f)
	if err != nil && (!errors.Is(err, errBudget) || t.work >= outer) {
		panic(interrupt{err})
	}
	return err == nil
}

// Charge counts work done outside the Manager, so that budgets and the context govern it too.
func (m *Manager) Charge(work int) { m.meter.charge(int64(work)) }

// Work returns Stats().Work.
func (m *Manager) Work() int64 { return m.meter.work }
