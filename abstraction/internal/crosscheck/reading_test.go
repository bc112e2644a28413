package crosscheck

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/internal/show/unparse"
	"github.com/symabs/symabs/verdict"
)

// reading checks the parser, which the engine and the oracle share: with its needless brackets
// taken out, the network must be the same model.
func (c *trial) reading() {
	text := randnet.Bare(c.text)
	bare, err := randnet.Load(text)
	if err != nil {
		c.fail("bare text is refused", "%v\n%s", err, text)
		return
	}
	c.saw("networks read with and without brackets")
	if printed(*c.Model, c.Model.Properties) == printed(*bare, bare.Properties) {
		return
	}
	if diff := cmp.Diff(printed(*c.Model, nil), printed(*bare, nil)); diff != "" {
		c.fail("bare text is another model", "%s\n%s", diff, text)
		return
	}
	// Formulas may differ in form: (EF p && q) && r has three atoms, and EF p && q && r has two,
	// in the last of which q may keep r from faulting.
	c.saw("networks whose atoms are grouped otherwise without brackets")
	o, err := oracle.New(bare, c.Graph.Len())
	if err != nil {
		c.fail("bare text is another model", "%v\n%s", err, text)
		return
	}
	for i, p := range c.Model.Properties {
		q := bare.Properties[i]
		if want, got := c.Check(p), o.Check(q); want.Verdict != verdict.Error && !cmp.Equal(got, want) {
			c.fail("bare text is another property", "%s is %v, but %s is %v", p.Text, want, q.Text, got)
		}
	}
}

// printed gives a model with some properties in a form that does not depend on how it was written.
func printed(m frontend.Model, properties []*frontend.Property) string {
	m.Properties = properties
	return string(unparse.MAS(unparse.Document{Model: &m}))
}

func TestReading(t *testing.T) { forNetworks(t, 300, (*trial).reading) }
