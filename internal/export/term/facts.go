package term

// Facts are the bounds that a truth value puts on terms by comparing them with constants.
type Facts struct {
	bounds     map[*Term][2]int
	impossible bool
}

// Assume returns what follows plainly from all of the given truth values.
func Assume(truths ...*Term) Facts {
	f := Facts{bounds: map[*Term][2]int{}}
	for _, truth := range truths {
		for _, t := range Conjuncts(truth) {
			f.learn(t)
		}
	}
	return f
}

func (f *Facts) learn(t *Term) {
	holds := 1
	if t.Op == Not {
		t, holds = t.Args[0], 0
	}
	f.narrow(t, holds, holds)
	if t.Op != Eq && t.Op != Lt || t.Args[1].Op != Const {
		return
	}
	x, k := t.Args[0], t.Args[1].Value
	switch {
	case t.Op == Lt && holds == 1:
		f.narrow(x, x.Lo, k-1)
	case t.Op == Lt:
		f.narrow(x, k, x.Hi)
	case holds == 1:
		f.narrow(x, k, k)
	case k == x.Lo:
		f.narrow(x, k+1, x.Hi)
	case k == x.Hi:
		f.narrow(x, x.Lo, k-1)
	}
}

func (f *Facts) narrow(t *Term, lo, hi int) {
	old, ok := f.bounds[t]
	if !ok {
		old = [2]int{t.Lo, t.Hi}
	}
	lo, hi = max(lo, old[0]), min(hi, old[1])
	f.bounds[t] = [2]int{lo, hi}
	f.impossible = f.impossible || lo > hi
}

// Impossible reports whether the facts contradict one another. If not, they may or may not.
func (f Facts) Impossible() bool { return f.impossible }

// Cells returns the values of the cells that the facts fix.
func (f Facts) Cells() map[int]int {
	fixed := map[int]int{}
	for t, b := range f.bounds {
		if t.Op == Cell && b[0] == b[1] {
			fixed[t.Value] = b[0]
		}
	}
	return fixed
}
