package simulate

import (
	"math/big"

	"github.com/symabs/symabs/internal/reference/explicit"
)

func after(at *explicit.Machine, delay *big.Rat) *explicit.Machine {
	if delay == nil {
		return at
	}
	return at.After(delay)
}

// earliest returns the least delay of the spans, or a simple one near it if there is no least.
func earliest(spans []explicit.Span) *big.Rat {
	if spans == nil {
		return nil
	}
	return spans[0].Pick()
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
		return span.Pick()
	case part == parts && span.To != nil && !span.OpenTo:
		return span.To
	default:
		length.Mul(length, big.NewRat(part-1, parts))
		span.From, span.OpenFrom = length.Add(span.From, length), true
		return span.Pick()
	}
}
