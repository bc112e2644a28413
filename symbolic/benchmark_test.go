package symbolic_test

import (
	"os"
	"testing"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func benchmarkCount(m *frontend.Model, backend bdd.Backend) func(*testing.B) {
	return func(b *testing.B) {
		monitor := &symbolic.Monitor{}
		for b.Loop() {
			if _, err := symbolic.Count(b.Context(), m, symbolic.Options{Backend: backend, Monitor: monitor}); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(monitor.Stats().PeakBytes)/1e6, "peak-MB")
	}
}

func BenchmarkPostal(b *testing.B) {
	b.Run("15/native", benchmarkCount(postal(b, 15), bdd.Native))
	b.Run("15/rudd", benchmarkCount(postal(b, 15), bdd.Rudd))
	b.Run("10/mas", benchmarkCount(postal(b, 10), bdd.Native))
	b.Run("10/xml", func(b *testing.B) {
		const authors = "../../shared/paper/c_10_3.xml"
		if _, err := os.Stat(authors); err != nil {
			b.Skip("the authors' file is not beside the project")
		}
		benchmarkCount(load(b, authors, nil), bdd.Native)(b)
	})
}

func BenchmarkLogic(b *testing.B) {
	text, err := os.ReadFile("../examples/postal.mas")
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct {
		name   string
		voters int
		extra  string
		want   verdict.Verdict
	}{
		{"reachable", 15, "property p: AG true;", verdict.True},
		{"AG-EF", 15, "property p: AG EF (forall (v : voter_t) !Voter(v).has);", verdict.True},
		{"fair-AF", 15, "fairness Authority.coll_vts; property p: AF (forall (v : voter_t) !Voter(v).has);", verdict.True},
		{"not-CTL", 15, "property p: A (F Voter(1).has imply F G Voter(1).voted);", verdict.True},
		{"deep-trace", 30, "property p: EF (forall (c : candidate_t) Authority.tally[c] == 10);", verdict.True},
	} {
		b.Run(c.name, func(b *testing.B) {
			files := []frontend.File{{Name: "postal.mas", Data: text}, {Name: "extra.mas", Data: []byte(c.extra)}}
			m, err := frontend.Parse(files, frontend.Options{Defines: map[string]int{"NV": c.voters}})
			if err != nil {
				b.Fatal(err)
			}
			monitor := &symbolic.Monitor{}
			for b.Loop() {
				if r := last(b, m, symbolic.Options{Monitor: monitor}); r.Verdict != c.want {
					b.Fatalf("the verdict is %s", r.Verdict)
				}
			}
			stats := monitor.Stats()
			b.ReportMetric(float64(stats.PeakBytes)/1e6, "peak-MB")
			for _, p := range stats.Phases {
				if p.Name == "trace" {
					b.ReportMetric(float64(p.Time)/float64(b.N), "trace-ns/op")
				}
			}
		})
	}
}
