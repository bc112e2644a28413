package search

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/schedule"
)

// shallow is more work for each bit of a state, which buys the first few layers at any size.
const shallow = 64

// breadth adds layers breadth first, so that a watcher soon sees what is near the initial states.
type breadth struct {
	explorer *Explorer
	front    *front
}

func newBreadth(e *Explorer) *breadth { return &breadth{e, e.newFront()} }

func (b *breadth) Turn(budget int64) schedule.Report {
	e, dd, f := b.explorer, b.explorer.dd, b.front
	if e.watcher == nil {
		return schedule.Retired
	}
	mark := dd.Mark()
	end := dd.Work() + budget/sideShare + 1 + e.tuning.Budget(shallow*int64(e.machine.Bits.Width))
	for ; dd.Work() < end; dd.Release(mark) {
		added := dd.Try(end-dd.Work(), func() {
			e.Graph.Cover(f.fresh)
			e.advance(f, e.Graph.Steps().Image(f.fresh, bdd.True))
		})
		if added && f.fresh == bdd.False {
			return e.finish(f.all)
		} else if added && e.show(f.fresh) {
			return schedule.Decided
		}
	}
	return schedule.Open
}
