package frontend_test

import (
	"slices"
	"testing"

	"github.com/symabs/symabs/frontend"
)

func FuzzText(f *testing.F) {
	for _, path := range slices.Concat(glob(f, "../examples/*.mas"), glob(f, "../testdata/cases/*/*.mas"), glob(f, "testdata/errors/*.mas")) {
		f.Add([]byte(marker.ReplaceAllString(read(f, path), "")))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkOutcome(t, frontend.File{Name: "m.mas", Data: data}) })
}

func FuzzXML(f *testing.F) {
	for _, path := range append(glob(f, "testdata/errors/*.xml"), "testdata/relay.xml") {
		f.Add([]byte(marker.ReplaceAllString(read(f, path), "")))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkOutcome(t, frontend.File{Name: "m.xml", Data: data}) })
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		"AG (x < 3 imply EF V(1).b) && p U q", "forall (i : id_t) V(i).a --> V(i).big", "A[] V(x).next() > sum (i : int[0,2]) i",
		"E ((G F p) xor (X X R deadlock))", "inf{p}: x, both\nE[<=3;4](max: x)", "p ? A<> q : E[] not U(1) \\\n W x",
		"forall (i : id_t) K(V(i), G p) imply <<V: subjective>> (CK({V(1), V}, q) U <<V(i)>> X !p)",
	} {
		f.Add([]byte(seed))
	}
	model := frontend.File{Name: "m.mas", Data: []byte("int X, E[2]; int U(int n) { return n; }" + logicModel)}
	f.Fuzz(func(t *testing.T, data []byte) { checkOutcome(t, model, frontend.File{Name: "m.q", Data: data}) })
}

// checkOutcome requires positioned errors, or else a model that keeps what its types promise.
func checkOutcome(t *testing.T, files ...frontend.File) {
	m, err := frontend.Parse(files, frontend.Options{})
	if err != nil {
		for _, e := range errorsOf(t, err) {
			checkMessage(t, e)
		}
		return
	}
	for _, c := range m.Cells {
		if c.Init < c.Lo || c.Init > c.Hi {
			t.Errorf("%s starts out of range", showCell(c))
		}
	}
	for _, a := range m.Agents {
		for _, e := range a.Edges {
			if min(e.From, e.To) < 0 || max(e.From, e.To) > m.Cells[a.Cell].Hi || m.Cells[a.Cell].Hi != len(a.Locations)-1 {
				t.Errorf("the edge %s leaves its graph", showEdge(e))
			}
			for _, x := range append([]*frontend.Expr{e.Guard, e.Channel}, e.Updates...) {
				checkExpr(t, m, x)
			}
		}
	}
	for _, p := range m.Properties {
		switch {
		case p.Refused != nil && p.Formula == nil && p.Extremum == nil:
			checkMessage(t, p.Refused)
		case p.Refused != nil, (p.Formula == nil) == (p.Extremum == nil):
			t.Errorf("%s is not exactly one of refused, a formula and an extremum", p.Text)
		case p.Formula != nil:
			checkFormula(t, m, p.Formula, false)
		}
	}
}

func checkMessage(t *testing.T, e *frontend.Error) {
	if e.Message == "" || e.Pos.File == "" || e.Pos.Line < 1 || e.Pos.Column < 1 {
		t.Errorf("the message %q lacks a text or a position", e)
	}
}

func checkFormula(t *testing.T, m *frontend.Model, f *frontend.Formula, quantified bool) {
	temporal, ofGroup := frontend.Next <= f.Op && f.Op <= frontend.WeakUntil, f.Op >= frontend.EachKnows
	if temporal && !quantified || (f.Op == frontend.Atom) != (f.Expr != nil) || ofGroup != (len(f.Group) > 0) {
		t.Errorf("%s is malformed", showFormula(f))
	}
	checkExpr(t, m, f.Expr)
	operands := f.Args
	if f.Op == frontend.CanEnforce {
		operands = f.Args[0].Args
	}
	for _, arg := range operands {
		checkFormula(t, m, arg, quantified && !ofGroup || f.Op == frontend.All || f.Op == frontend.Exists)
	}
}

func checkExpr(t *testing.T, m *frontend.Model, e *frontend.Expr) {
	switch {
	case e == nil:
		return
	case e.Type == nil, e.Pos.Line < 1, e.Op >= frontend.OpAnd && len(e.Args) < 2,
		e.Op == frontend.OpVar && e.Var.Storage == frontend.State && m.Cells[e.Var.Base].Var != e.Var,
		e.Op == frontend.OpAssign && e.Args[0].Op == frontend.OpConst:
		t.Errorf("%s is malformed", showExpr(e))
	}
	for _, arg := range e.Args {
		checkExpr(t, m, arg)
	}
}
