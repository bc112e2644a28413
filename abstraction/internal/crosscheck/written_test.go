package crosscheck

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/verdict"
)

var (
	formats = []string{abstraction.MAS: "mas", abstraction.XML: "xml"}

	remarkOnProperty = regexp.MustCompile(`// (.*)\nproperty (\w+):|<comment>(\w+)\. (.*)</comment>`)
)

func TestWrittenModelsKeepTheirPromises(t *testing.T) {
	forNetworks(t, 60, func(c *trial) {
		level, format := abstraction.Level(c.seed%2), abstraction.Format(c.seed/2%2)
		c.written(level, abstraction.May, format)
		c.written(level, abstraction.Must, format)
	})
}

// written writes an abstract model, reads it back, and holds it to what its own comments say of each
// property. Two networks in eleven leave it to symabs to find the abstraction.
func (c *trial) written(level abstraction.Level, side abstraction.Side, format abstraction.Format) {
	if side != abstraction.Must {
		side = abstraction.May
	}
	o, how := abstraction.Options{Engine: c.engine, Level: level, Side: side}, fmt.Sprintf("%s, %s, %s", levels[level], sides[side], formats[format])
	if c.seed%11 > 1 {
		o.Use = c.Model.Abstractions
	}
	data, err := abstraction.Write(c.ctx, c.Model, format, o)
	if _, refused := errors.AsType[*frontend.Error](err); refused {
		c.saw("written %-4s  refused", sides[side])
		return
	} else if err != nil {
		c.fail("abstract model is not written", "%s: %v", how, err)
		return
	}
	text := string(data)
	m, err := randnet.Load(text)
	var back *oracle.Oracle
	if err == nil {
		back, err = oracle.New(m, 5*randnet.MaxStates)
	}
	if errors.Is(err, explicit.ErrLimit) {
		c.saw("written %-4s  too large for the oracle", sides[side])
		return
	} else if err != nil {
		c.fail("written model does not load", "%s: %v\n%s", how, err, text)
		return
	}
	c.saw("written %-4s  read back", sides[side])

	remarks := remarkOnProperty.FindAllStringSubmatch(text, -1)
	if len(remarks) != len(m.Properties) {
		c.fail("written property has no remark", "%s\n%s", how, text)
		return
	}
	for _, p := range c.Model.Properties {
		i := slices.IndexFunc(remarks, func(match []string) bool { return match[2]+match[3] == p.Name })
		if i < 0 {
			if !strings.Contains(text, "// Left out: "+p.Name+" (") {
				c.fail("property is left out in silence", "%s: %s\n%s", how, p.Name, text)
			}
			continue
		}
		remark, got := remarks[i][1]+remarks[i][4], back.Check(m.Properties[i])
		if promised, kept := c.keeps(remark, p, got); !kept {
			c.fail("written model breaks its promise", "%s: %s is %v as written, and %v concretely\n%s", how, p.Name, got, c.Check(p), text)
		} else if promised {
			c.saw("written %-4s  promises kept on %s", sides[side], kindOf(p))
		}
	}
}

// keeps tells whether a remark promises anything of an answer on the written model, and whether
// that is so. A remark that it does not know is a broken promise.
func (c *trial) keeps(remark string, p *frontend.Property, got oracle.Answer) (promised, kept bool) {
	var holds func(want oracle.Answer) bool
	same := func(want oracle.Answer) bool {
		return got.Verdict == want.Verdict && slices.Equal(got.Values, want.Values)
	}
	claim, _, assumes := strings.Cut(strings.TrimSuffix(remark, "."), ", unless the concrete model has a fault, as it may at random.mas:")
	switch claim {
	case "If this is true here, it is true of the concrete model":
		promised, holds = got.Verdict == verdict.True, same
	case "If this is false here, it is false of the concrete model":
		promised, holds = got.Verdict == verdict.False, same
	case "This has the same answer on the concrete model":
		promised, holds = got.Verdict != verdict.Error, same
	case "The concrete model's extremes lie within these":
		promised, holds = got.Verdict == verdict.Value, func(want oracle.Answer) bool { return within(p.Extremum, want, got) }
	case "The concrete model reaches these values, and maybe more extreme ones":
		promised, holds = got.Verdict == verdict.Value, func(want oracle.Answer) bool { return within(p.Extremum, got, want) }
	default:
		return true, false
	}
	if !promised {
		return false, true
	}
	want := c.Check(p)
	if assumes && want.Verdict == verdict.Error {
		c.saw("written promises that a fault excuses")
		return false, true
	}
	return true, holds(want)
}

// within tells whether no value of one answer is more extreme than that of another.
func within(x *frontend.Extremum, inner, outer oracle.Answer) bool {
	if inner.Verdict != outer.Verdict || len(inner.Values) > len(outer.Values) {
		return false
	}
	for i, v := range inner.Values {
		if v != outer.Values[i] && (v > outer.Values[i]) == x.Sup {
			return false
		}
	}
	return true
}

func kindOf(p *frontend.Property) string {
	switch {
	case p.Extremum != nil:
		return "sup and inf"
	case p.Formula.Idle:
		return "A<>, E[] and -->"
	case oracle.Witnessed(p, verdict.True), oracle.Witnessed(p, verdict.False):
		return "reachability"
	}
	return "other formulas"
}
