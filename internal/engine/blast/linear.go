package blast

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// sides splits a sum into plus - minus + rest, of which the first two are natural numbers.
func (b *Blaster) sides(t *term.Term) (plus, minus vector, rest int) {
	if t.Op != term.Sum {
		return b.offset(t), nil, t.Lo
	}
	type addend struct {
		value vector
		most  int
	}
	var queues [2][]addend
	rest = t.Value
	for i, a := range t.Args {
		side, weight := 0, t.Weights[i]
		if rest += weight * a.Lo; weight < 0 {
			side, weight = 1, -weight
		}
		most := weight * (a.Hi - a.Lo)
		queues[side] = append(queues[side], addend{b.scale(b.offset(a), weight, width(most)), most})
	}
	var totals [2]vector
	for side, queue := range queues {
		for len(queue) > 1 { // in pairs, which keeps most partial sums short
			most := queue[0].most + queue[1].most
			queue = append(queue[2:], addend{b.add(queue[0].value, queue[1].value, width(most)), most})
		}
		if len(queue) == 1 {
			totals[side] = queue[0].value
		}
	}
	return totals[0], totals[1], rest
}

// compare returns the states in which t is zero or, unless exactly, less.
func (b *Blaster) compare(t *term.Term, exactly bool) bdd.Node {
	if digits, rest, ok := b.digits(t); ok && b.program.Tuning.Take(tuning.CompareByDigits) {
		return b.count(digits, -rest, exactly)
	}
	plus, minus, rest := b.sides(t)
	if rest > 0 {
		plus = b.add(plus, constant(rest, width(rest)), max(len(plus), width(rest))+1)
	} else if rest < 0 {
		minus = b.add(minus, constant(-rest, width(-rest)), max(len(minus), width(-rest))+1)
	}
	if exactly {
		return b.equal(plus, minus, bdd.True)
	}
	return b.BDD.Not(b.less(minus, plus))
}

// A digit adds its weight to a sum where it holds.
type digit struct {
	holds  bdd.Node
	weight int
}

// digits takes a long sum of cells and conditions apart, in the order of the levels.
func (b *Blaster) digits(t *term.Term) (digits []digit, rest int, ok bool) {
	if t.Op != term.Sum || len(t.Args) < 3 || b.Care != bdd.True {
		return nil, 0, false
	}
	rest = t.Value
	for i, a := range t.Args {
		if a.Op == term.Narrow && a.Args[0].Op == term.Cell {
			a = a.Args[0]
		}
		if a.Op != term.Cell && a.Hi-a.Lo > 1 {
			return nil, 0, false
		}
		rest += t.Weights[i] * a.Lo
		for place, bit := range b.offset(a) {
			digits = append(digits, digit{bit, t.Weights[i] << place})
		}
	}
	slices.SortStableFunc(digits, func(c, d digit) int { return b.BDD.Top(c.holds) - b.BDD.Top(d.holds) })
	return digits, rest, true
}

// count compares a sum of digits with a target by carrying what is still missing down the levels.
// Adders would build every bit of every partial sum, each as large as this whole result.
func (b *Blaster) count(digits []digit, target int, exactly bool) bdd.Node {
	least, most := make([]int, len(digits)+1), make([]int, len(digits)+1)
	for i, d := range slices.Backward(digits) {
		least[i], most[i] = least[i+1]+min(d.weight, 0), most[i+1]+max(d.weight, 0)
	}
	known := map[[2]int]bdd.Node{}
	var from func(i, missing int) bdd.Node
	from = func(i, missing int) bdd.Node {
		switch {
		case missing < least[i] || exactly && missing > most[i]:
			return bdd.False
		case i == len(digits) || !exactly && missing >= most[i]:
			return bdd.True
		}
		f, ok := known[[2]int{i, missing}]
		if !ok {
			b.BDD.Charge(1)
			f = b.BDD.Ite(digits[i].holds, from(i+1, missing-digits[i].weight), from(i+1, missing))
			known[[2]int{i, missing}] = f
		}
		return f
	}
	return from(0, target)
}
