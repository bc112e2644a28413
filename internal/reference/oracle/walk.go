package oracle

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// A walk is the part of a trace that one quantifier sees.
type walk struct {
	positions []int // in the trace
	loop      int   // the index in positions that follows the last; -1 if the walk just ends
	idle      bool
}

// walk follows the trace from a position. Unless idle is set, it ends where the trace begins to idle.
func (r run) walk(at int, idle bool) walk {
	w := walk{loop: -1, idle: idle}
	for w.loop < 0 {
		w.positions = append(w.positions, at)
		if len(r.Graph.Next[r.states[at]]) == 0 {
			w.loop = len(w.positions) - 1 // a deadlock repeats, whether the trace says so or not
			break
		}
		if at == len(r.trace.Steps) || r.trace.Steps[at].Idle && !idle {
			break
		}
		if at++; at == len(r.states) {
			at = r.trace.Loop
		}
		w.loop = slices.Index(w.positions, at)
	}
	return w
}

func (w walk) after(i int) int {
	if i+1 < len(w.positions) {
		return i + 1
	}
	return w.loop
}

// satisfies tells whether w is or begins a fair path, and satisfies f however it goes on.
func (r run) satisfies(w walk, f *path) bool {
	last := r.states[w.positions[len(w.positions)-1]]
	return r.along(w, f, map[*path][]bool{})[0] && r.fair(w.idle)[last]
}

// along tells for each index of w whether f surely holds from there. Nothing is sure past its end.
func (r run) along(w walk, f *path, known map[*path][]bool) []bool {
	if holds, ok := known[f]; ok {
		return holds
	}
	var args [][]bool
	for _, arg := range f.args {
		args = append(args, r.along(w, arg, known))
	}
	holds := make([]bool, len(w.positions))
	for i, at := range w.positions {
		switch f.op {
		case frontend.Atom:
			holds[i] = f.states[r.states[at]]
		case frontend.And:
			holds[i] = !slices.ContainsFunc(args, func(arg []bool) bool { return !arg[i] })
		case frontend.Or:
			holds[i] = slices.ContainsFunc(args, func(arg []bool) bool { return arg[i] })
		case frontend.Next:
			holds[i] = w.after(i) >= 0 && args[0][w.after(i)]
		default:
			holds[i] = w.scan(i, args[0], args[1], f.op == frontend.Release)
		}
	}
	known[f] = holds
	return holds
}

// scan decides left U right, or left R right, by looking ahead from index i until one side settles it.
func (w walk) scan(i int, left, right []bool, release bool) bool {
	for range w.positions {
		if right[i] != release || left[i] == release {
			return right[i]
		}
		if i = w.after(i); i < 0 {
			return false
		}
	}
	return release
}
