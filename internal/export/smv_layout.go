package export

import (
	"fmt"
	"math"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// A formula may be written with maxGrowth times the operators that it has, and spareOperators more.
// SMV cannot name a temporal formula, so an operand that is needed twice is written twice.
const (
	maxGrowth      = 8
	spareOperators = 10_000
)

// Formats of the operators, whose operands are %[1]s and %[2]s. SMV has no weak until, and its
// CTL has no release.
var (
	ltlFormats = map[frontend.Connective]string{
		frontend.Not: "(!%[1]s)", frontend.Imply: "(%[1]s -> %[2]s)", frontend.All: "%[1]s",
		frontend.Next: "(X %[1]s)", frontend.Finally: "(F %[1]s)", frontend.Globally: "(G %[1]s)",
		frontend.Until: "(%[1]s U %[2]s)", frontend.Release: "(%[1]s V %[2]s)",
		frontend.WeakUntil: "((%[1]s U %[2]s) | (G %[1]s))",
	}
	ctlFormats = map[frontend.Connective]map[frontend.Connective]string{
		frontend.All: {
			frontend.Next: "(AX %[1]s)", frontend.Finally: "(AF %[1]s)", frontend.Globally: "(AG %[1]s)",
			frontend.Until: "(A [ %[1]s U %[2]s ])", frontend.Release: "(!(E [ (!%[1]s) U (!%[2]s) ]))",
			frontend.WeakUntil: "(!(E [ (!%[2]s) U ((!%[1]s) & (!%[2]s)) ]))",
		},
		frontend.Exists: {
			frontend.Next: "(EX %[1]s)", frontend.Finally: "(EF %[1]s)", frontend.Globally: "(EG %[1]s)",
			frontend.Until: "(E [ %[1]s U %[2]s ])", frontend.Release: "(!(A [ (!%[1]s) U (!%[2]s) ]))",
			frontend.WeakUntil: "((E [ %[1]s U %[2]s ]) | (EG %[1]s))",
		},
	}
	// The other form of W in LTL, which repeats the right operand and not the left.
	releaseFormat = "(%[2]s V (%[1]s | %[2]s))"
	// With idling, a path may also stop in a state where %[2]s holds.
	idleFormats = map[frontend.Connective]string{
		frontend.All:    "((AF %[1]s) & (!(E [ (!%[1]s) U ((!%[1]s) & %[2]s) ])))",
		frontend.Exists: "((EG %[1]s) | (E [ %[1]s U (%[1]s & %[2]s) ]))",
	}
)

// A layout chooses how the operators of a CTL or an LTL formula are written.
type layout struct {
	ctl   bool
	sizes map[*frontend.Formula]int
}

func newLayout(f *frontend.Formula) layout {
	return layout{ctl: isCTL(f), sizes: map[*frontend.Formula]int{}}
}

// of returns the format of f, which is no atom, and its operands.
func (l layout) of(f *frontend.Formula) (format string, args []*frontend.Formula) {
	switch {
	case f.Op == frontend.And:
		return "(%s" + strings.Repeat(" & %s", len(f.Args)-1) + ")", f.Args
	case f.Op == frontend.Or:
		return "(%s" + strings.Repeat(" | %s", len(f.Args)-1) + ")", f.Args
	case mayStop(f):
		return idleFormats[f.Op], f.Args[0].Args
	case l.ctl && isQuantifier(f):
		return ctlFormats[f.Op][f.Args[0].Op], f.Args[0].Args
	case f.Op == frontend.WeakUntil && l.size(f.Args[0]) > l.size(f.Args[1]):
		return releaseFormat, f.Args
	}
	return ltlFormats[f.Op], f.Args
}

// mayStop reports whether idling changes the meaning of f.
func mayStop(f *frontend.Formula) bool {
	return f.Idle && (f.Op == frontend.All && f.Args[0].Op == frontend.Finally || f.Op == frontend.Exists && f.Args[0].Op == frontend.Globally)
}

// size counts the operators and atoms of f as it is written.
func (l layout) size(f *frontend.Formula) int {
	if l.sizes[f] != 0 {
		return l.sizes[f]
	}
	size := 1
	if f.Op != frontend.Atom {
		format, args := l.of(f)
		for i, arg := range args {
			uses := 1
			if f.Op != frontend.And && f.Op != frontend.Or {
				uses = strings.Count(format, fmt.Sprintf("%%[%d]s", i+1))
			}
			size = min(size+uses*l.size(arg), math.MaxInt32)
		}
	}
	l.sizes[f] = size
	return size
}

// explodes reports whether f, written out, is out of all proportion to its parts.
func explodes(f *frontend.Formula) bool {
	l := newLayout(f)
	size := l.size(f)
	return size > spareOperators+maxGrowth*len(l.sizes)
}
