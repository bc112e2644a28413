package export_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/export"
	"github.com/symabs/symabs/internal/export/peer"
)

// These models pass one limit of Spin each. They are checked with the command in their own header.
func TestSpinTakesLargeModels(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || peer.Spin.Missing() != nil {
		t.Skip("needs Spin and a shell")
	}
	t.Parallel()
	for _, s := range fromFiles(t, "testdata/large/*.mas") {
		t.Run(s.name, func(t *testing.T) {
			e, dir := expect(s.explore(t, 50_000)), t.TempDir()
			text := exported(t, e.model, export.Promela)
			if err := os.WriteFile(filepath.Join(dir, "FILE"), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			usage := strings.TrimSuffix(strings.TrimPrefix(strings.Split(text, "\n")[1], "/*"), "*/")
			cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(usage, "-O2", "-O0", 1)+" -c0 -w16")
			cmd.Dir = dir
			out, err := cmd.CombinedOutput()
			got := peer.Spin.Read(string(out))
			if !got.Complete || got.States != e.states || got.Faulty != e.faulty || !slices.Equal(got.Violated, e.violatedNames()) {
				t.Errorf("got %+v, want %d states, faulty %v, violated %v; %v\n%.2000s", got, e.states, e.faulty, e.violatedNames(), err, out)
			}
		})
	}
}
