package simulate

import (
	"math/big"

	"github.com/symabs/symabs/internal/reference/explicit"
)

// finestRound is the largest denominator of a delay that is found by halving. Powers of two are the
// easiest to read, and long random runs that crowd towards no deadline seldom reach this one.
const finestRound = 1 << 24

func after(at *explicit.Machine, delay *big.Rat) *explicit.Machine {
	if delay == nil {
		return at
	}
	return at.After(delay)
}

// earliest returns the least delay of the spans, or a simple one near it if there is no least.
// They count from the time now, which itself counts from the start of the run.
func earliest(now *big.Rat, spans []explicit.Span) *big.Rat {
	if spans == nil {
		return nil
	}
	if !spans[0].OpenFrom {
		return spans[0].From
	}
	return inside(now, spans[0], spans[0].From)
}

// randomDelay picks a delay that is easy to read from one of the spans. Their ends get a good share,
// since that is where models go wrong.
func (s *Simulator) randomDelay(spans []explicit.Span) *big.Rat {
	const parts = 4 // of a span; in one without an end, each takes a unit
	if spans == nil {
		return nil
	}
	span := spans[s.random.IntN(len(spans))]
	length := big.NewRat(parts, 1)
	if span.To != nil {
		length.Sub(span.To, span.From)
	}
	switch part := s.random.Int64N(parts + 1); {
	case part == 0 || length.Sign() == 0:
		return earliest(s.run.elapsed, []explicit.Span{span})
	case part == parts && span.To != nil && !span.OpenTo:
		return span.To
	default:
		length.Mul(length, big.NewRat(part-1, parts))
		return inside(s.run.elapsed, span, length.Add(span.From, length))
	}
}

// inside picks a delay of a span: a round one soon after from, if there is one. Where steps crowd
// towards a deadline, halving would add a bit to every number with each step. So it then goes to the
// simplest time in the span: those run like 1/2, 2/3, 3/4, and n steps need only log n bits.
func inside(now *big.Rat, span explicit.Span, from *big.Rat) *big.Rat {
	round := explicit.Span{From: from, OpenFrom: true, To: span.To, OpenTo: span.OpenTo}.Pick()
	if round.Denom().Cmp(big.NewInt(finestRound)) <= 0 {
		return round
	}
	then := simplest(plus(now, span.From), plus(now, span.To))
	return then.Sub(then, now)
}

// simplest returns the fraction with the least denominator strictly between lo and hi, where
// 0 <= lo < hi. Its continued fraction is the part that theirs share, and one more term.
func simplest(lo, hi *big.Rat) *big.Rat {
	whole := new(big.Rat).SetInt(new(big.Int).Quo(lo.Num(), lo.Denom()))
	if next := plus(whole, big.NewRat(1, 1)); hi == nil || next.Cmp(hi) < 0 {
		return next
	}
	invert := func(x *big.Rat) *big.Rat { // nil stands for infinity
		if x = new(big.Rat).Sub(x, whole); x.Sign() == 0 {
			return nil
		}
		return x.Inv(x)
	}
	rest := simplest(invert(hi), invert(lo))
	return plus(whole, rest.Inv(rest))
}

// plus adds two times, which are nil in a run without time.
func plus(a, b *big.Rat) *big.Rat {
	if b == nil {
		return nil
	}
	return new(big.Rat).Add(a, b)
}
