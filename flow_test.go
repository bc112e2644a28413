package symabs

import (
	"go/build"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/symabs/symabs/"

// flow lists the packages in the order in which data passes them. Each may import only those
// before it, and a folder's name stands for all in it that is not listed by itself.
var flow = strings.Fields(`
	internal/limits internal/table internal/suggest internal/hook internal/xref examples bdd
	frontend/internal/source frontend/internal/syntax frontend/internal/nta frontend verdict internal/tree
	internal/reference/explicit internal/reference
	internal/engine/halt internal/engine/tuning internal/engine/schedule internal/engine/transition internal/engine/game internal/engine/temporal
	internal/engine/term internal/engine/ground internal/engine/tick internal/engine/reduce internal/engine/order internal/engine/blast
	internal/engine/mdd internal/engine/listing
	internal/engine/machine internal/engine/search internal/engine/check
	internal/engine/lane internal/engine/dbm internal/engine/zone internal/engine/timed symbolic
	internal/export internal/export/peer internal/show/unparse
	abstraction/internal/fuse abstraction/internal/alpha abstraction/internal/domain abstraction/internal/maymust
	abstraction/internal/judge abstraction/internal/refine abstraction/internal/graph abstraction
	internal/show printer internal/lsp cmd benchmarks`)

// walls part what the flow alone would let meet.
var walls = []struct{ from, to, why string }{
	{"internal/reference", "bdd", "it checks the engine, so it shares nothing with it"},
	{"internal/engine", "internal/reference", "it is checked by that, so it shares nothing with it"},
	{"internal/export", "internal/reference", "it is checked by that, so it shares nothing with it"},
	{"internal/show", "internal/engine", "it shows plain data"},
	{"cmd", "internal/engine", "it has no algorithm, and goes through the public packages"},
}

func within(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

// stage returns the place in the flow of a package, or of the nearest folder above it.
func stage(pkg string) int {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if i := slices.Index(flow, pkg); i >= 0 {
			return i
		}
	}
	return -1
}

// objection says why one package may not import another, or returns "".
func objection(from, to string) string {
	switch {
	case stage(from) < 0 || stage(to) < 0:
		return "one of them has no place in the flow"
	case stage(to) > stage(from):
		return "that goes against the flow"
	}
	for _, w := range walls {
		if within(from, w.from) && within(to, w.to) {
			return w.why
		}
	}
	return ""
}

func TestImportsFollowTheFlow(t *testing.T) {
	named := map[string]string{}
	err := filepath.WalkDir(".", func(dir string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() || dir == "." {
			return err
		} else if d.Name() == "testdata" || d.Name() == "out" || strings.HasPrefix(d.Name(), ".") {
			return fs.SkipDir
		}
		p, _ := build.ImportDir(dir, 0) // a folder without Go files has no name and no imports
		if other, taken := named[p.Name]; taken && p.Name != "" && p.Name != "main" {
			t.Errorf("%s and %s are both called %s", other, dir, p.Name)
		}
		named[p.Name] = dir
		for _, imported := range p.Imports {
			if to, ours := strings.CutPrefix(imported, module); ours {
				if why := objection(filepath.ToSlash(dir), to); why != "" {
					t.Errorf("%s imports %s: %s", dir, to, why)
				}
			}
		}
		return nil
	})
	if err != nil || named["temporal"] == "" {
		t.Errorf("the packages were not read: %v", err)
	}
}

func TestTheSeamsHold(t *testing.T) {
	for _, pair := range [][2]string{
		{"internal/engine/temporal", "internal/engine/machine"},
		{"internal/engine/temporal", "internal/engine/term"},
		{"internal/engine/check", "abstraction/internal/alpha"},
		{"internal/engine/ground", "internal/reference/explicit"},
		{"internal/reference/oracle", "internal/engine/term"},
		{"internal/engine/unlisted", "bdd"},
	} {
		if objection(pair[0], pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
