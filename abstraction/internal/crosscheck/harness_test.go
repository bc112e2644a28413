package crosscheck

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

var (
	cases     = flag.Int("cases", 0, "networks for each test; 0 for a quick run")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first network; the others count on from it")
	shrinkTo  = flag.String("shrink", "", "shrink failing networks and write them to this `folder`")
	patience  = flag.Duration("patience", time.Minute, "the time for one network; to outlast a minute is a failure, and less is only counted")
	failFast  = flag.Bool("first", false, "stop at the first network that fails")
	modelFile = flag.String("model", "", "test this .mas `file` and no random network")
)

const (
	slow           = 5 * time.Second // worth a look, but no failure
	cutShort       = "networks cut short by -patience"
	reportsOfAKind = 2 // further failures of a kind are only counted
)

// A trial is one test on one network.
type trial struct {
	*oracle.Oracle
	ctx      context.Context
	text     string
	seed     uint64
	engine   symbolic.Options
	seen     []string
	failures map[string]string // the details of the first failure of each kind
}

// saw adds to the tally, which shows that a test meets the cases that it is about.
func (c *trial) saw(format string, args ...any) {
	c.seen = append(c.seen, fmt.Sprintf(format, args...))
}

func (c *trial) fail(kind, format string, args ...any) {
	if _, known := c.failures[kind]; !known {
		c.failures[kind] = fmt.Sprintf(format, args...)
	}
}

func try(ctx context.Context, n randnet.Network, seed uint64, test func(*trial)) (c *trial, err error) {
	if n.Model == nil {
		if n.Model, err = randnet.Load(n.Text); err != nil {
			return nil, err
		}
	}
	o, err := oracle.New(n.Model, 20*randnet.MaxStates)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, *patience)
	defer cancel()
	c = &trial{Oracle: o, ctx: ctx, text: n.Text, seed: seed, failures: map[string]string{}}
	defer func() {
		if r := recover(); r != nil {
			c.fail("panic", "%v\n%s", r, debug.Stack())
		}
		// What was compared before the time ran out still counts.
		for kind, details := range c.failures {
			if strings.Contains(details, context.DeadlineExceeded.Error()) && *patience < time.Minute {
				delete(c.failures, kind)
				c.seen = append(slices.DeleteFunc(c.seen, func(s string) bool { return s == cutShort }), cutShort)
			}
		}
	}()
	test(c)
	return c, nil
}

// forNetworks runs a test on as many networks as -cases asks for, or else on quick ones.
func forNetworks(t *testing.T, quick int, test func(*trial)) *tally {
	return forDrawn(t, quick, randnet.New, test)
}

// A source draws the network of a seed.
type source func(seed uint64) (randnet.Network, error)

func forDrawn(t *testing.T, quick int, draw source, test func(*trial)) *tally {
	n := quick
	switch {
	case *modelFile != "":
		n = 1
	case *cases > 0:
		n = *cases
	}
	var (
		drawn   atomic.Int64
		workers sync.WaitGroup
		sheet   = tally{counts: map[string]int{}}
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := drawn.Add(1); i <= int64(n); i = drawn.Add(1) {
				if *failFast && t.Failed() {
					return
				}
				runSeed(t, *firstSeed+uint64(i-1), draw, test, &sheet)
			}
		})
	}
	workers.Wait()
	t.Logf("%d networks:\n%s", n, &sheet)
	return &sheet
}

func network(seed uint64, draw source) (randnet.Network, error) {
	if *modelFile != "" {
		data, err := os.ReadFile(*modelFile)
		return randnet.Network{Text: string(data)}, err
	}
	return draw(seed)
}

func runSeed(t *testing.T, seed uint64, draw source, test func(*trial), sheet *tally) {
	var c *trial
	began := time.Now()
	n, err := network(seed, draw)
	if err == nil {
		c, err = try(t.Context(), n, seed, test)
	}
	if err != nil {
		t.Errorf("seed %d: %v\n%s", seed, err, n.Text)
		return
	}
	if took := time.Since(began); took > slow || took > *patience {
		t.Logf("slow (-run %s -cases 1 -seed %d)%s: %v", t.Name(), seed, c.switches(), took)
	}
	for _, what := range c.seen {
		sheet.add(what)
	}
	for kind := range c.failures {
		if sheet.add("FAILED: "+kind) > reportsOfAKind {
			continue
		}
		shown := c
		if *shrinkTo != "" {
			shown = shrink(t, c, kind, seed, test)
		}
		t.Errorf("%s (-run %s -cases 1 -seed %d)%s: %s\n%s", kind, t.Name(), seed, c.switches(), shown.failures[kind], shown.text)
	}
}

// shrink writes a small network that fails in the same way as c, and gives its trial.
func shrink(t *testing.T, c *trial, kind string, seed uint64, test func(*trial)) *trial {
	randnet.Shrink(c.text, func(text string) bool {
		smaller, err := try(t.Context(), randnet.Network{Text: text}, seed, test)
		if err != nil || smaller.failures[kind] == "" {
			return false
		}
		c = smaller
		return true
	})
	details, _, _ := strings.Cut(c.failures[kind], "\n")
	name := filepath.Join(*shrinkTo, fmt.Sprintf("%s_%d.mas", strings.ReplaceAll(kind, " ", "_"), seed))
	if err := os.WriteFile(name, fmt.Appendf(nil, "// %s: %s: %s\n%s", t.Name(), kind, details, c.text), 0o644); err != nil {
		t.Error(err)
	}
	return c
}

type tally struct {
	mu     sync.Mutex
	counts map[string]int
}

func (t *tally) add(what string) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.counts[what]++
	return t.counts[what]
}

func (t *tally) String() string {
	var b strings.Builder
	for _, what := range slices.Sorted(maps.Keys(t.counts)) {
		fmt.Fprintf(&b, "%8d  %s\n", t.counts[what], what)
	}
	return b.String()
}

// collect gathers the results of a check, which must answer each property once.
func (c *trial) collect(how string, properties []*frontend.Property, results iter.Seq2[verdict.Result, error]) (all []verdict.Result) {
	for r, err := range results {
		if err != nil {
			c.fail("check fails", "%s: %v", how, err)
			return all
		}
		if r.MissingTrace != "" {
			c.fail("trace is missing", "%s: %s: %s (%v)", how, r.Property.Name, r.MissingTrace, c.ctx.Err())
			continue
		}
		all = append(all, r)
	}
	for _, p := range properties {
		if c.ctx.Err() != nil {
			break
		}
		if len(all) != len(properties) || !slices.ContainsFunc(all, func(r verdict.Result) bool { return r.Property == p }) {
			c.fail("not one result for each property", "%s: %d results; looked for %s", how, len(all), p.Name)
		}
	}
	return all
}

// faultOf takes apart the error of a count, which is valid in spite of a fault.
func (c *trial) faultOf(how string, err error) (fault *verdict.Fault, valid bool) {
	if err != nil && !errors.As(err, &fault) {
		c.fail("count fails", "%s: %v", how, err)
		return nil, false
	}
	return fault, true
}

// switches tells how the engine was tuned, for a failure message.
func (c *trial) switches() (text string) {
	for s := range tuning.Shortcuts {
		if !c.engine.Tuning.On(s) {
			text += ", no " + s.String()
		}
	}
	if t := c.engine.Tuning; t != nil && t.Frugal {
		text += ", frugal"
	}
	return text
}

// show writes a trace for a failure message.
func (c *trial) show(t *verdict.Trace) string {
	var b strings.Builder
	for i, s := range t.States {
		fmt.Fprintf(&b, "\n  %d: %s", i, c.state(s))
		if i < len(t.Steps) {
			fmt.Fprintf(&b, "\n       %+v", t.Steps[i])
		}
	}
	return fmt.Sprintf("%s\n  loop %d", b.String(), t.Loop)
}

func (c *trial) state(s verdict.State) string {
	var values []string
	for i, v := range s {
		values = append(values, fmt.Sprintf("%s=%d", c.Model.Cells[i].Name, v))
	}
	return strings.Join(values, " ")
}
