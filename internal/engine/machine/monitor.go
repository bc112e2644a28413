package machine

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
)

// A Monitor adds up the counters and the times of machines that run one after another.
type Monitor struct {
	mu              sync.Mutex
	earlier, latest bdd.Stats

	phase  string
	since  time.Time
	phases []string
	times  map[string]time.Duration

	reach Reach
}

// A Reach tells how far the latest machine has come. It outlasts that machine.
type Reach struct {
	Phase     string
	Magnitude float64 // the binary logarithm of about how many states are found; 0 if that is not known
	Bits      []int   // of each cell of the model; nil before its ranges are known
}

// Reach returns that of the work so far.
func (m *Monitor) Reach() Reach {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.reach
}

// adopt starts the account of a program.
func (m *Monitor) adopt(p *ground.Program) {
	bits := make([]int, len(p.Model.Cells))
	for i := range bits {
		bits[i] = p.Cells[i].Bits()
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.reach.Bits, m.reach.Magnitude = bits, 0
}

func (m *Monitor) find(magnitude float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.reach.Magnitude = max(m.reach.Magnitude, magnitude)
}

// enter starts a phase; the empty one is not timed. It returns the one before.
func (m *Monitor) enter(phase string) (before string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.times == nil {
		m.times = map[string]time.Duration{}
	}
	if phase != "" && !slices.Contains(m.phases, phase) {
		m.phases = append(m.phases, phase)
	}
	now := time.Now()
	m.reach.Phase = cmp.Or(phase, m.reach.Phase)
	m.times[m.phase] += now.Sub(m.since)
	before, m.phase, m.since = m.phase, phase, now
	return before
}

func (m *Monitor) watch(s bdd.Stats) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.latest = s
}

// leave ends the work of one machine.
func (m *Monitor) leave() {
	m.enter("")
	m.mu.Lock()
	defer m.mu.Unlock()
	m.earlier, m.latest = m.total(), bdd.Stats{Nodes: m.latest.Nodes}
}

func (m *Monitor) total() bdd.Stats {
	a, b := m.earlier, m.latest
	return bdd.Stats{
		Nodes: b.Nodes, PeakNodes: max(a.PeakNodes, b.PeakNodes), PeakBytes: max(a.PeakBytes, b.PeakBytes),
		Lookups: a.Lookups + b.Lookups, Hits: a.Hits + b.Hits, Collections: a.Collections + b.Collections, Work: a.Work + b.Work,
	}
}

// Read calls visit with the time of each phase, and returns the current one and the counters.
func (m *Monitor) Read(visit func(phase string, spent time.Duration)) (string, bdd.Stats) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, phase := range m.phases {
		spent := m.times[phase]
		if phase == m.phase {
			spent += time.Since(m.since)
		}
		visit(phase, spent)
	}
	return m.phase, m.total()
}
