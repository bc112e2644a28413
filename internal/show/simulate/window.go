package simulate

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// leeway says how long time can pass in a state, and what stops it.
func leeway(m *frontend.Model, at *explicit.Machine, state verdict.State) string {
	allowed := at.Delays(state)
	switch {
	case allowed.To == nil:
		return "time can pass for ever"
	case allowed.To.Sign() == 0:
		return "time cannot pass" + brake(m, at, state, allowed)
	case allowed.OpenTo:
		return "time can pass for less than " + allowed.To.RatString() + brake(m, at, state, allowed)
	}
	return "time can pass for at most " + allowed.To.RatString() + brake(m, at, state, allowed)
}

// brake names what puts an end to the allowed delays.
func brake(m *frontend.Model, at *explicit.Machine, state verdict.State, allowed explicit.Span) string {
	for _, a := range m.Agents {
		if l := a.Locations[state[a.Cell]]; l.Committed {
			return fmt.Sprintf(", since %s.%s is committed", a.Name, l.Name)
		} else if l.Urgent {
			return fmt.Sprintf(", since %s.%s is urgent", a.Name, l.Name)
		}
	}
	if at.Hurried(state) {
		return ", since an urgent channel is ready"
	}
	late := at.After(allowed.To)
	if !allowed.OpenTo {
		late = late.After(grain(late.Clocks()))
	}
	for _, a := range m.Agents {
		if l := a.Locations[state[a.Cell]]; l.Invariant != nil {
			if holds, fault := late.Eval(l.Invariant, state); holds == 0 || fault != nil {
				return fmt.Sprintf(", by the invariant %s of %s.%s", strings.Join(strings.Fields(l.InvariantText), " "), a.Name, l.Name)
			}
		}
	}
	return ""
}

// grain returns a delay so short that no clock reaches a further whole number in it.
func grain(clocks []*big.Rat) *big.Rat {
	finest := big.NewInt(1)
	for _, value := range clocks {
		if value.Denom().Cmp(finest) > 0 {
			finest = value.Denom()
		}
	}
	return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(finest, 1))
}

// window words delays as a condition, such as "1 < wait <= 3 or wait > 5".
func window(spans []explicit.Span) string {
	var parts []string
	for _, s := range spans {
		from := s.From.RatString()
		switch {
		case s.To == nil:
			parts = append(parts, "wait "+relation(">", s.OpenFrom)+" "+from)
		case s.To.Cmp(s.From) == 0:
			parts = append(parts, "wait == "+from)
		case s.From.Sign() == 0 && !s.OpenFrom:
			parts = append(parts, "wait "+relation("<", s.OpenTo)+" "+s.To.RatString())
		default:
			parts = append(parts, fmt.Sprintf("%s %s wait %s %s", from, relation("<", s.OpenFrom), relation("<", s.OpenTo), s.To.RatString()))
		}
	}
	return strings.Join(parts, " or ")
}

func relation(symbol string, strict bool) string {
	if strict {
		return symbol
	}
	return symbol + "="
}
