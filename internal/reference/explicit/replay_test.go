package explicit

import (
	"errors"
	"testing"

	"github.com/symabs/symabs/verdict"
)

func TestReplay(t *testing.T) {
	m := parse(t, `chan c; int[0,2] x;
		process P() { state a, b, z; urgent a; init a; trans a -> b { select v : int[1,2]; sync c!; assign x = v; }, b -> z { }; }
		process Q() { state a; init a; trans a -> a { sync c?; }; }
		system P, Q;`)
	// Send, idle, move on, and repeat the deadlock.
	run := func() *verdict.Trace {
		first := start(t, m)
		sent, _ := m.Successors(first)
		ended, _ := m.Successors(sent[0].To)
		return &verdict.Trace{
			States: []verdict.State{first, sent[0].To, sent[0].To, ended[0].To},
			Steps:  []verdict.Step{sent[0].Step, {Channel: -1, Idle: true}, ended[0].Step, {Channel: -1}},
			Loop:   3,
		}
	}
	if err := m.Replay(run()); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		spoil func(*verdict.Trace)
		step  int
	}{
		"no states":             {func(r *verdict.Trace) { r.States = nil }, 0},
		"a step too many":       {func(r *verdict.Trace) { r.Loop = -1 }, 0},
		"a loop past the end":   {func(r *verdict.Trace) { r.Loop = 4 }, 0},
		"another start":         {func(r *verdict.Trace) { r.States[0] = r.States[1] }, 0},
		"another select value":  {func(r *verdict.Trace) { r.Steps[0].Moves[0].Select[0] = 2 }, 1},
		"another channel":       {func(r *verdict.Trace) { r.Steps[0].Channel = -1 }, 1},
		"no receiver":           {func(r *verdict.Trace) { r.Steps[0].Moves = r.Steps[0].Moves[:1] }, 1},
		"idling while urgent":   {func(r *verdict.Trace) { r.Steps[0], r.States[1] = r.Steps[1], r.States[0] }, 1},
		"a stutter while alive": {func(r *verdict.Trace) { r.Steps[1].Idle = false }, 2},
		"a short state":         {func(r *verdict.Trace) { r.States[2] = r.States[2][:1] }, 2},
		"an unknown agent":      {func(r *verdict.Trace) { r.Steps[2].Moves[0].Agent = 9 }, 3},
		"an open lasso":         {func(r *verdict.Trace) { r.Loop = 2 }, 4},
	} {
		trace := run()
		c.spoil(trace)
		var misfit *Misfit
		if err := m.Replay(trace); !errors.As(err, &misfit) || misfit.Step != c.step {
			t.Errorf("%s: got %v, want a misfit at step %d", name, err, c.step)
		}
	}
}
