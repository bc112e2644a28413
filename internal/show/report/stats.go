package report

import (
	"fmt"
	"math/big"
	"time"

	"github.com/symabs/symabs/internal/limits/memory"
	"github.com/symabs/symabs/internal/show/console"
)

// Stats say where the time and memory of a run went.
type Stats struct {
	Seconds      float64     `json:"seconds"`
	Phases       []Phase     `json:"phases"`
	PeakNodes    int         `json:"peak_nodes"`
	CacheLookups int64       `json:"cache_lookups"`
	CacheHits    int64       `json:"cache_hits"`
	Collections  int         `json:"collections"`
	DiagramBytes memory.Size `json:"diagram_bytes"`
	PeakBytes    memory.Size `json:"peak_bytes"`
}

// A Phase is a part of a run.
type Phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// Print writes the statistics as two tables.
func (s *Stats) Print(to *console.Stream) {
	spell := func(seconds float64) string { return Duration(time.Duration(seconds * float64(time.Second))) }
	rows := [][]string{{"phase", "time"}}
	for _, phase := range s.Phases {
		rows = append(rows, []string{phase.Name, spell(phase.Seconds)})
	}
	to.Table("", append(rows, []string{"in all", spell(s.Seconds)}))

	hits := Count(big.NewInt(s.CacheHits))
	if s.CacheLookups > 0 {
		hits += fmt.Sprintf(" (%d%%)", 100*s.CacheHits/s.CacheLookups)
	}
	to.Line()
	to.Table("", [][]string{
		{"counter", "value"},
		{"peak nodes", Count(big.NewInt(int64(s.PeakNodes)))},
		{"cache look-ups", Count(big.NewInt(s.CacheLookups))},
		{"cache hits", hits},
		{"collections", Count(big.NewInt(int64(s.Collections)))},
		{"peak memory of diagrams", s.DiagramBytes.String()},
		{"peak memory of the process", s.PeakBytes.String()},
	})
}

// Progress returns the line that is shown during long work.
func Progress(phase string, nodes int, elapsed time.Duration) string {
	return fmt.Sprintf("%s: %s, %v, %s", phase, Several(nodes, "node"), memory.InUse(), Duration(elapsed))
}
