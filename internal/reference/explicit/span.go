package explicit

import (
	"math/big"
	"sort"
)

// A Span is an interval of delays. It is never empty.
type Span struct {
	From, To         *big.Rat // To is nil if there is no end
	OpenFrom, OpenTo bool     // that end is left out
}

func instant(delay *big.Rat) Span { return Span{From: delay, To: delay} }

// Contains tells whether a delay lies in the span.
func (s Span) Contains(delay *big.Rat) bool {
	return !s.StartsAfter(delay) && (s.To == nil || before(delay, s.To, s.OpenTo))
}

// StartsAfter tells whether the whole span is later than a delay.
func (s Span) StartsAfter(delay *big.Rat) bool { return !before(s.From, delay, s.OpenFrom) }

func before(a, b *big.Rat, strictly bool) bool {
	order := a.Cmp(b)
	return order < 0 || order == 0 && !strictly
}

// Pick gives an early delay of the span that is easy to read: its start if it has that, else the
// first whole number in it, else the first half, and so on.
func (s Span) Pick() *big.Rat {
	if !s.OpenFrom {
		return s.From
	}
	one := big.NewInt(1)
	first := func(halvings int) *big.Rat {
		parts := new(big.Int).Lsh(one, uint(halvings))
		n := new(big.Int).Mul(s.From.Num(), parts)
		return new(big.Rat).SetFrac(n.Div(n, s.From.Denom()).Add(n, one), parts)
	}
	if delay := first(0); s.Contains(delay) {
		return delay
	}
	enough := s.From.Denom().BitLen() + s.To.Denom().BitLen() // for a part shorter than the span
	return first(sort.Search(enough, func(halvings int) bool { return s.Contains(first(halvings)) }))
}

// String writes the span as an interval, such as [0, 3/2) or (2, ∞).
func (s Span) String() string {
	opening, end := "[", "∞)"
	if s.OpenFrom {
		opening = "("
	}
	switch {
	case s.To == nil:
	case s.OpenTo:
		end = s.To.RatString() + ")"
	default:
		end = s.To.RatString() + "]"
	}
	return opening + s.From.RatString() + ", " + end
}

// extend adds a later span to a list, as a part of the last one if no delay lies between them.
func extend(spans []Span, next Span) []Span {
	if len(spans) > 0 {
		if last := &spans[len(spans)-1]; last.To.Cmp(next.From) == 0 && last.OpenTo != next.OpenFrom {
			last.To, last.OpenTo = next.To, next.OpenTo
			return spans
		}
	}
	return append(spans, next)
}
