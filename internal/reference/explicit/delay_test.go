package explicit

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/symabs/symabs/verdict"
)

func TestDelaysAndChances(t *testing.T) {
	for _, c := range []struct{ states, edges, want string }{
		{"a, b", "a -> b { guard x > 1 && y < 3; }", "[0, ∞) 0:[(1/2, 3)]"},
		{"a { x < 4 && y <= k }, b", "a -> b { guard !(x == 1); }", "[0, 2] 0:[[0, 1/2) (1/2, 2]]"},
		{"a { x < 2 }, b", "a -> b { guard x >= 2; }", "[0, 3/2) stuck"},
		{"a, b { x <= 1 && y <= 3 }", "a -> b { }, a -> b { assign x = 1; }", "[0, ∞) 0:[[0, 1/2]] 1:[[0, 3]]"},
		{"a, b; urgent a", "a -> b { guard y > 0; }", "[0, 0] stuck"},
		{"a, b { k == 0 }", "a -> b { sync now!; }", "[0, 0] stuck"},
		{"a, b", "a -> b { }, a -> b { guard y >= 1 && y < 2; sync first!; }", "[0, ∞) 0:[[0, 1) [2, ∞)] 1:[[1, 2)]"},
		{"a, b", "a -> b { guard y > 2; assign x = 1 - k; }", "[0, ∞) stuck faults:[(2, ∞)]"},
		{"a, b { c[1] <= 0 }", "a -> b { guard y == 5; assign reset(c[k - 1]); }", "[0, ∞) 0:[[5, 5]]"},
	} {
		m := parse(t, `clock x, y, c[2]; int k = 2; urgent broadcast chan now; broadcast chan first; chan priority default < first;
			void reset(clock &z) { z = 0; }
			process P() { state `+c.states+`; init a; trans `+c.edges+`; } system P;`)
		s, at := start(t, m), m.At(rats("1/2 0 0 0"))
		got := at.Delays(s).String()
		chances, faulty := at.Chances(s)
		for _, chance := range chances {
			got += fmt.Sprintf(" %d:%v", chance.Step.Moves[0].Edge, chance.When)
		}
		if at.Stuck(s) {
			got += " stuck"
		}
		if faulty != nil {
			got += fmt.Sprint(" faults:", faulty)
		}
		if got != c.want {
			t.Errorf("%s; %s: got %s, want %s", c.states, c.edges, got, c.want)
		}
	}
}

func rats(text string) (all []*big.Rat) {
	for field := range strings.FieldsSeq(text) {
		r, _ := new(big.Rat).SetString(field)
		all = append(all, r)
	}
	return all
}

func TestReplayWithTime(t *testing.T) {
	m := parse(t, `clock x, y;
		process P() { state a { x < 2 }, b; init a; trans a -> b { guard x > 1; assign y = 0; }, b -> a { guard y <= 1; assign x = 0; }; }
		system P;`)
	// Move, and wait until it is too late to go back.
	run := func() *verdict.Trace {
		return &verdict.Trace{
			States: []verdict.State{{0}, {1}},
			Steps:  []verdict.Step{{Channel: -1, Moves: []verdict.Move{{}}}, {Channel: -1}},
			Loop:   1,
			Delays: rats("3/2 4/3"), Clocks: [][]*big.Rat{rats("0 0"), rats("3/2 0")},
		}
	}
	const fits = -1
	for name, c := range map[string]struct {
		change func(*verdict.Trace)
		step   int
	}{
		"as it is": {func(*verdict.Trace) {}, fits},
		"idling":   {func(r *verdict.Trace) { r.Steps[1].Idle, r.Delays = true, rats("3/2 0") }, fits},
		"back with other clocks": {func(r *verdict.Trace) {
			r.Steps[1].Moves, r.Loop, r.Delays = []verdict.Move{{Edge: 1}}, 0, rats("3/2 1")
		}, fits},
		"no time":       {func(r *verdict.Trace) { r.Delays, r.Clocks = nil, nil }, 0},
		"a clock short": {func(r *verdict.Trace) { r.Clocks[1] = rats("3/2") }, 0},
		"a late start":  {func(r *verdict.Trace) { r.Clocks[0] = rats("0 1") }, 0},
		"too long at the end": {func(r *verdict.Trace) {
			*r = verdict.Trace{States: r.States[:1], Loop: -1, Delays: rats("2"), Clocks: r.Clocks[:1]}
		}, 0},
		"too early":               {func(r *verdict.Trace) { r.Delays, r.Clocks[1] = rats("1 2"), rats("1 0") }, 1},
		"too late":                {func(r *verdict.Trace) { r.Delays, r.Clocks[1] = rats("2 2"), rats("2 0") }, 1},
		"a wrong clock":           {func(r *verdict.Trace) { r.Clocks[1] = rats("4/3 0") }, 1},
		"idling under a deadline": {func(r *verdict.Trace) { r.Steps[0] = verdict.Step{Channel: -1, Idle: true} }, 1},
		"no deadlock yet":         {func(r *verdict.Trace) { r.Delays = rats("3/2 1") }, 2},
		"back in time":            {func(r *verdict.Trace) { r.Steps[1].Idle, r.Delays = true, rats("3/2 -1") }, 2},
	} {
		trace := run()
		c.change(trace)
		misfit := &Misfit{Step: fits}
		if err := m.Replay(trace); err != nil && !errors.As(err, &misfit) || misfit.Step != c.step {
			t.Errorf("%s: got %v, want step %d", name, err, c.step)
		}
	}
}
