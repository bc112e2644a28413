package symbolic

import (
	"time"

	"github.com/symabs/symabs/internal/engine/machine"
)

// A Monitor follows a search, and may be read from another goroutine. The zero value is ready.
type Monitor machine.Monitor

// Stats tell where a search is and what it has cost.
type Stats struct {
	Phase            string
	Nodes, PeakNodes int
	PeakBytes        int64 // of the diagrams and their caches
	CacheLookups     int64
	CacheHits        int64
	Collections      int
	Phases           []PhaseTime // in the order of their first start
}

// A PhaseTime is all the time that was spent in one phase.
type PhaseTime struct {
	Name string
	Time time.Duration
}

// Stats returns the figures so far.
func (m *Monitor) Stats() Stats {
	var s Stats
	phase, total := (*machine.Monitor)(m).Read(func(name string, spent time.Duration) {
		s.Phases = append(s.Phases, PhaseTime{name, spent})
	})
	s.Phase, s.Nodes, s.PeakNodes, s.PeakBytes = phase, total.Nodes, total.PeakNodes, total.PeakBytes
	s.CacheLookups, s.CacheHits, s.Collections = total.Lookups, total.Hits, total.Collections
	return s
}
