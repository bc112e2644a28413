package export_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file reads the part of SMV that the exporter writes, by the grammar, precedence and types
// of the NuSMV manual. It panics on anything else.

type smvNode struct {
	op      string // an operator, "const", "var" or "define"
	value   int    // of a constant; the index of a variable or definition
	args    []*smvNode
	boolean bool
}

type smvVar struct {
	lo, hi  int
	boolean bool
}

type smvSpec struct {
	kind string
	body *smvNode
}

type smvModule struct {
	vars     []smvVar // the last is the input
	inits    []*smvNode
	tied     map[int]*smvNode // the value that an INVAR gives a variable
	enabled  *smvNode
	next     map[int]*smvNode
	bounds   *smvNode // the check of what was inferred
	defines  int
	specs    map[string]smvSpec
	names    map[string]*smvNode
	upcoming []string
}

var (
	smvToken  = regexp.MustCompile(`--.*|\w+|:=|\.\.|->|[!>]=|\S`)
	smvLevels = [][]string{{"->"}, {"|"}, {"&"}, {"U", "V"}, {"=", "!=", "<", ">="}, {"+", "-"}, {"*", "/", "mod"}}
	smvUnary  = strings.Fields("! X F G AX AF AG EX EF EG")
)

func readSMV(text string) *smvModule {
	m := &smvModule{tied: map[int]*smvNode{}, next: map[int]*smvNode{}, specs: map[string]smvSpec{}, names: map[string]*smvNode{}}
	m.upcoming = slices.DeleteFunc(smvToken.FindAllString(text, -1), func(t string) bool { return strings.HasPrefix(t, "--") })
	m.expect("MODULE", "main", "VAR")
	for !m.accept("IVAR") {
		m.variable()
	}
	for m.variable(); len(m.upcoming) > 0; m.expect(";") {
		switch keyword := m.take(); keyword {
		case "DEFINE":
			name := m.take()
			m.expect(":=")
			body := m.expr(0)
			m.declare(name, &smvNode{op: "define", value: m.defines, args: []*smvNode{body}, boolean: body.boolean})
			m.defines++
		case "INIT":
			m.inits = append(m.inits, typed(m.expr(0), true))
		case "INVAR":
			v := m.primary()
			m.expect("=")
			m.tied[v.value] = typed(m.primary(), v.boolean)
		case "FAIRNESS":
			undivided(typed(m.expr(0), true))
		case "TRANS":
			if m.accept("next") {
				v := m.primary()
				m.expect("=")
				m.next[v.value] = typed(m.primary(), v.boolean)
			} else {
				m.enabled = typed(m.expr(0), true)
			}
		case "INVARSPEC", "CTLSPEC", "LTLSPEC":
			m.expect("NAME")
			name := m.take()
			m.expect(":=")
			m.specs[name] = smvSpec{keyword, typed(m.expr(0), true)}
			if keyword != "INVARSPEC" {
				undivided(m.specs[name].body)
			} else if name == "bounds_hold" {
				m.bounds = m.specs[name].body
				delete(m.specs, name)
			}
		default:
			panic("unexpected " + keyword)
		}
	}
	return m
}

func (m *smvModule) take() string {
	t := m.upcoming[0]
	m.upcoming = m.upcoming[1:]
	return t
}

func (m *smvModule) accept(t string) bool { return m.upcoming[0] == t && m.take() == t }

func (m *smvModule) expect(tokens ...string) {
	for _, t := range tokens {
		if !m.accept(t) {
			panic(fmt.Sprintf("want %s, not %s", t, m.upcoming[0]))
		}
	}
}

func (m *smvModule) declare(name string, n *smvNode) {
	if m.names[name] != nil {
		panic(name + " is declared twice")
	}
	m.names[name] = n
}

func (m *smvModule) variable() {
	name, v := m.take(), smvVar{0, 1, true}
	if m.expect(":"); !m.accept("boolean") {
		v.lo, v.boolean = m.primary().value, false
		m.expect("..")
		v.hi = m.primary().value
	}
	m.expect(";")
	m.declare(name, &smvNode{op: "var", value: len(m.vars), boolean: v.boolean})
	m.vars = append(m.vars, v)
}

func typed(n *smvNode, boolean bool) *smvNode {
	if n.boolean != boolean {
		panic("a truth value and a number are mixed at " + n.op)
	}
	return n
}

// undivided refuses what makes NuSMV abort in a temporal formula.
func undivided(formula *smvNode) {
	seen := map[*smvNode]bool{}
	for todo := []*smvNode{formula}; len(todo) > 0; todo = todo[1:] {
		if n := todo[0]; n.op == "/" || n.op == "mod" {
			panic("a division in a temporal formula")
		} else if !seen[n] {
			seen[n], todo = true, append(todo, n.args...)
		}
	}
}

func (m *smvModule) expr(level int) *smvNode {
	if level == len(smvLevels) {
		return m.primary()
	}
	left := m.expr(level + 1)
	for slices.Contains(smvLevels[level], m.upcoming[0]) {
		op := m.take()
		operands := level < 4 || left.boolean && (op == "=" || op == "!=")
		left = &smvNode{op: op, args: []*smvNode{typed(left, operands), typed(m.expr(level+1), operands)}, boolean: level <= 4}
	}
	return left
}

func (m *smvModule) primary() *smvNode {
	t := m.take()
	if number, err := strconv.Atoi(t); err == nil {
		return &smvNode{op: "const", value: number}
	}
	switch {
	case t == "TRUE" || t == "FALSE":
		return &smvNode{op: "const", value: number(t == "TRUE"), boolean: true}
	case t == "-":
		return &smvNode{op: "const", value: -m.primary().value}
	case t == "(":
		defer m.expect(")")
		return m.expr(0)
	case t == "A" || t == "E":
		m.expect("[")
		until := m.expr(0)
		m.expect("]")
		until.op = t + until.op
		return until
	case t == "case":
		n := &smvNode{op: t}
		for ; !m.accept("esac"); m.expect(";") {
			n.args = append(n.args, typed(m.expr(0), true))
			m.expect(":")
			n.args = append(n.args, m.expr(0))
			n.boolean = typed(n.args[len(n.args)-1], n.args[1].boolean).boolean
		}
		return n
	case slices.Contains(smvUnary, t):
		return &smvNode{op: t, args: []*smvNode{typed(m.primary(), true)}, boolean: true}
	case m.names[t] == nil:
		panic("unknown name " + t)
	}
	return m.names[t]
}

func number(b bool) int {
	if b {
		return 1
	}
	return 0
}
