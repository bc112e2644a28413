package graph

import (
	"fmt"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/internal/show/unparse"
)

func connect(op frontend.Connective, args ...*frontend.Formula) *frontend.Formula {
	f := &frontend.Formula{Op: op}
	for _, arg := range args {
		if arg.Op == op && op != frontend.Not && op != frontend.WeakUntil {
			f.Args = append(f.Args, arg.Args...)
		} else {
			f.Args = append(f.Args, arg)
		}
	}
	return f
}

func not(f *frontend.Formula) *frontend.Formula { return connect(frontend.Not, f) }

func either(cond, then, otherwise *frontend.Formula) *frontend.Formula {
	return connect(frontend.Or, connect(frontend.And, cond, then), connect(frontend.And, not(cond), otherwise))
}

// Each link uses the chain so far twice, or under both signs.
var links = map[string]func(chain, next *frontend.Formula) *frontend.Formula{
	"xor":       func(chain, next *frontend.Formula) *frontend.Formula { return either(chain, not(next), next) },
	"xor right": func(chain, next *frontend.Formula) *frontend.Formula { return either(next, not(chain), chain) },
	"==":        func(chain, next *frontend.Formula) *frontend.Formula { return either(chain, next, not(next)) },
	"?:": func(chain, next *frontend.Formula) *frontend.Formula {
		return either(connect(frontend.And, chain, next), connect(frontend.All, connect(frontend.Next, next)), next)
	},
	"?: with true": func(chain, next *frontend.Formula) *frontend.Formula {
		return connect(frontend.Or, chain, connect(frontend.And, not(chain), next))
	},
	"W": func(chain, next *frontend.Formula) *frontend.Formula {
		return connect(frontend.All, connect(frontend.WeakUntil, next, chain))
	},
}

func TestChainsAreWrittenInLinearSpace(t *testing.T) {
	const text = `process P() { state a, b, c; init a; trans a -> b { }, b -> a { }, b -> c { }; } system P;
		property p: EF P.c; property q: AF P.c; property r: P.a; property s: AX P.b;`
	for name, link := range links {
		for _, length := range []int{1, 2, 3, 4, 5, 60} {
			m, err := randnet.Load(text)
			if err != nil {
				t.Fatal(err)
			}
			chain := m.Properties[3].Formula
			for i := range length {
				chain = link(chain, m.Properties[i%4].Formula)
			}
			m.Properties = []*frontend.Property{{Name: "chain", Formula: chain}}
			result, err := Model(m, Task{})
			if err != nil {
				t.Fatal(err)
			}
			written := unparse.MAS(result.Document)
			if len(written) > 1000+100*length {
				t.Fatalf("%d of %s take %d bytes", length, name, len(written))
			}
			if length > 5 {
				continue
			}
			back, err := randnet.Load(string(written))
			if err != nil {
				t.Fatalf("%v\n%s", err, written)
			}
			if got, want := answer(t, back), answer(t, m); got != want {
				t.Errorf("%d of %s: got %s, want %s\n%s", length, name, got, want, written)
			}
		}
	}
}

func answer(t *testing.T, m *frontend.Model) string {
	t.Helper()
	o, err := oracle.New(m, 10)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(o.Check(m.Properties[0]))
}
