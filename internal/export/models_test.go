package export_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
)

var (
	full  = flag.Bool("full", false, "run Spin and Rumur on all cases and shared models, not just a few")
	seeds = flag.Int("seeds", 0, "the number of random networks, in place of each test's own")
)

// A subject is a model to export.
type subject struct {
	name  string
	files []string // or else the seed of a random network
	seed  uint64
}

func fromFiles(t *testing.T, patterns ...string) []subject {
	var all []subject
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil || len(paths) == 0 {
			t.Logf("no models at %s", pattern)
		}
		for _, path := range paths {
			queries, _ := filepath.Glob(strings.TrimSuffix(path, filepath.Ext(path)) + ".q")
			all = append(all, subject{name: filepath.Base(path), files: append([]string{path}, queries...)})
		}
	}
	return all
}

func fromSeeds(n int) []subject {
	if *seeds > 0 {
		n = *seeds
	}
	var all []subject
	for seed := range uint64(n) {
		all = append(all, subject{name: fmt.Sprint("seed", seed), seed: seed})
	}
	return all
}

// explore loads a subject and finds its states. It skips one that is meant to be refused or is too large.
func (s subject) explore(t *testing.T, limit int) *oracle.Oracle {
	var m *frontend.Model
	var err error
	if s.files == nil {
		var n randnet.Network
		if n, err = randnet.New(s.seed); err != nil {
			t.Fatal(err)
		}
		m = n.Model
		t.Cleanup(func() {
			if t.Failed() {
				t.Log(n.Text)
			}
		})
	} else if m, err = frontend.Load(s.files, frontend.Options{}); err != nil {
		if !strings.Contains(filepath.ToSlash(s.files[0]), "/errors/") {
			t.Fatal(err)
		}
		t.Skip("does not load")
	}
	if m.Timed {
		t.Skip("is timed")
	}
	o, err := oracle.New(m, limit)
	if errors.Is(err, explicit.ErrLimit) {
		t.Skip("too large for the interpreter")
	} else if err != nil {
		t.Fatal(err)
	}
	return o
}

func parse(t *testing.T, text string) *frontend.Model {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func exported(t *testing.T, m *frontend.Model, to export.Target) string {
	t.Helper()
	var b bytes.Buffer
	if err := export.Write(t.Context(), &b, m, to, export.Options{}); err != nil {
		t.Fatal(err)
	}
	return b.String()
}
