package symbolic

import (
	"math"
	"math/big"
	"slices"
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

	// These tell how far the search came, also after it has ended.
	LastPhase string
	States    *big.Int // an estimate of those that were found; nil if there is none
	Bits      []int    // by cell of the model; nil before their ranges are inferred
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
	reach := (*machine.Monitor)(m).Reach()
	if s.LastPhase, s.Bits = reach.Phase, slices.Clone(reach.Bits); reach.Magnitude > 0 {
		s.States = estimate(reach.Magnitude)
	}
	return s
}

// estimate returns the number with a binary logarithm, to two digits.
func estimate(magnitude float64) *big.Int {
	digits := magnitude * math.Log10(2)
	zeros := max(math.Floor(digits)-1, 0)
	n := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(zeros)), nil)
	return n.Mul(n, big.NewInt(int64(math.Round(math.Pow(10, digits-zeros)))))
}
