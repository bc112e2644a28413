package unparse

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/rewrite/tree"
)

// keywords are the words that Uppaal does not take as names.
const keywords = `after_update and assert assign before_update bool branchpoint break broadcast case chan clock commit
	const continue deadlock default do double dynamic else exists exit false for forall gantt guard hybrid if imply
	import init int meta not numOf or priority probability process progress return scalar select spawn state string
	struct sum switch sync system trans true typedef urgent void while xor`

// A scope is a set of names in use.
type scope map[string]bool

// A namer gives everything a legal name that hides nothing which is needed where it is declared.
// A thing keeps its own name wherever it can.
type namer struct {
	names    map[any]string // of each *Var, *Func and *Location
	reserved scope          // in every scope
	given    scope          // in any scope
	global   scope
}

func newNamer(m *frontend.Model, p *placement) *namer {
	n := &namer{names: map[any]string{}, reserved: scope{}, given: scope{}, global: scope{}}
	for word := range strings.FieldsSeq(keywords) {
		n.reserved[word] = true
	}
	declare := func(s scope, owner *frontend.Agent, vars []*frontend.Var) {
		for _, v := range vars {
			n.names[v] = n.claim(s, v.Name)
		}
		for _, f := range p.functions[owner] {
			n.names[f] = n.claim(s, f.Name)
		}
		for _, v := range p.constants[owner] {
			n.names[v] = n.claim(s, v.Name)
		}
	}
	declare(n.global, nil, m.Globals)
	for _, a := range m.Agents {
		code := agentCode(a)
		for _, f := range p.functions[a] {
			code = append(code, tree.Code(f)...)
		}
		s := n.needs(code)
		for _, l := range a.Locations {
			n.names[l] = n.claim(s, l.Name)
		}
		declare(s, a, a.Vars)
	}
	return n
}

// needs returns the names, of those given, that code spells out.
func (n *namer) needs(code []*frontend.Expr) scope {
	s := scope{}
	for _, e := range code {
		tree.Walk(e, func(e *frontend.Expr) {
			if e.Op == frontend.OpCall {
				s[n.names[e.Func]] = true
			} else if e.Op == frontend.OpVar && e.Var.Storage <= frontend.Constant {
				s[n.names[e.Var]] = true
			}
		})
	}
	return s
}

// bind names variables whose scope is the given code.
func (n *namer) bind(vars []*frontend.Var, code []*frontend.Expr) {
	s := n.needs(code)
	for _, v := range vars {
		n.names[v] = n.claim(s, v.Name)
	}
}

// claim adds to s the free name that is closest to the wanted one.
func (n *namer) claim(s scope, wanted string) string {
	stem := identifier(wanted)
	name := stem
	for i := 2; s[name] || n.reserved[name]; i++ {
		name = fmt.Sprintf("%s_%d", stem, i)
	}
	s[name], n.given[name] = true, true
	return name
}

// reserve returns a name that can be used in every scope.
func (n *namer) reserve(wanted string) string {
	name := n.claim(n.given, wanted)
	n.reserved[name] = true
	return name
}

// identifier makes a legal name of any text: P(0,2) becomes P_0_2.
func identifier(text string) string {
	name := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, strings.TrimSuffix(text, ")"))
	if name == "" || name[0] <= '9' {
		name = "_" + name
	}
	return name
}
