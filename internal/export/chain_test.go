package export_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export"
)

const twoStates = "process P() { state a, b; init a; trans a -> b { }, b -> a { }; } system P;\n"

func wantSmall(t *testing.T, m *frontend.Model, name string, written bool) {
	t.Helper()
	for _, to := range targets {
		text := exported(t, m, to)
		if omitted := export.Omitted(m, to); len(text) > 5000 || (omitted == nil) != (written && to == export.SMV) {
			t.Errorf("%s to %s: %d bytes, omitted %v", name, to, len(text), omitted)
		}
	}
}

func TestChainsOfWeakUntil(t *testing.T) {
	for link, written := range map[string]bool{
		"(P.a W %s)": true, "(%s W P.a)": true, "E (P.a W %s)": true, "A (%s W P.a)": true,
		"A (P.a W %s)": false, "E (%s W P.a)": false,
	} {
		chain := "P.b"
		for range 31 {
			chain = fmt.Sprintf(link, chain)
		}
		wantSmall(t, parse(t, twoStates+"property p: "+chain+";"), link, written)
	}
}

func TestChainsWithSharedOperands(t *testing.T) {
	connect := func(op frontend.Connective, args ...*frontend.Formula) *frontend.Formula {
		return &frontend.Formula{Op: op, Args: args}
	}
	m := parse(t, twoStates+"property p: EF P.b;")
	p := m.Properties[0]
	next := p.Formula
	for range 60 {
		p.Formula = connect(frontend.Or,
			connect(frontend.And, p.Formula, connect(frontend.Not, next)), connect(frontend.And, connect(frontend.Not, p.Formula), next))
	}
	wantSmall(t, m, "xor", false)
	if text := exported(t, m, export.SMV); !strings.Contains(text, "nested too deep") {
		t.Errorf("the reason is missing:\n%s", text)
	}
}
