package frontend_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/symabs/symabs/frontend"
)

func TestForeignSymbolsInFormulas(t *testing.T) {
	const model = "bool p, q; int x;" + lone
	for _, c := range [][4]string{ // what stands before the symbol, the symbol, what stands after it, and the fix
		{"AG p ", "∧", " q", `"&&"`}, {"AG (p", "∨", "q)", `"||"`}, {"AG ", "¬", "p", `"!"`},
		{"AG p ", `/\`, " q", `"&&"`}, {"AG p ", `\/`, " q", `"||"`}, {"AG ", "~", "p", `"!"`},
		{"AG p ", "AND", " q", `"&&"`}, {"AG p ", "OR", " (q)", `"||"`}, {"AG ", "NOT", " p", `"!"`}, {"AG ", "NOT", "(p)", `"!"`},
		{"AG x ", "≤", " 1", `"<="`}, {"AG x ", "≥", " 1", `">="`}, {"AG x ", "≠", " 1", `"!="`},
		{"AG x ", "=<", " 1", `"<="`}, {"AG x ", "=>", " 1", `">="`}, {"AG x ", "<>", " 1", `"!="`}, {"AG x ", "===", " 1", `"=="`},
		{"AG (p ", "→", " q)", `"imply"`}, {"AG (p ", "⇒", " q)", `"imply"`}, {"p ", "–>", " q", `"-->"`}, {"p ", "⇝", " q", `"-->"`},
		{"AG (p ", "↔", " q)", `"=="`}, {"AG (p ", "⇔", " q)", `"=="`}, {"AG (p ", "<->", " q)", `"=="`}, {"AG (p ", "<=>", " q)", `"=="`},
		{"", "∀", "i. p", `"forall"`}, {"AG ", "∃", "i. p", `"exists"`}, {"forall (i ", "∈", " bool) p", `":"`},
		{"A", "□", " p", `"G"`}, {"E", "◇", " p", `"F"`}, {"", "⟨⟨", "P⟩⟩ F p", `"<<"`}, {"<<P", "⟩⟩", " F p", `">>"`},
		{"AG x ", "×", " 2 > 0", `"*"`}, {"AG x ", "–", " 2 > 0", `"-"`}, {"AG x ", "mod", " 2 > 0", `"%"`},
		{"AG ", "⊤", "", `"true"`}, {"EF ", "⊥", "", `"false"`}, {"EF p == ", "True", "", `"true"`},
	} {
		formula := c[0] + c[1] + c[2]
		check := func(e *frontend.Error) {
			if e.Pos.Column != utf8.RuneCountInString(c[0])+1 || !strings.Contains(e.Message, `"`+c[1]+`"`) || !strings.Contains(e.Message, c[3]) {
				t.Errorf("%s: got %v, want %s for %s", formula, e, c[3], c[1])
			}
		}
		files := []frontend.File{{Name: "a.mas", Data: []byte(model)}, {Name: "a.q", Data: []byte(formula)}}
		_, err := frontend.Parse(files[:1], frontend.Options{Formulas: []string{formula}})
		check(errorsOf(t, err)[0])
		m, err := frontend.Parse(files, frontend.Options{})
		if err != nil {
			t.Fatal(err)
		}
		check(m.Properties[0].Refused)
	}
}

func TestForeignWordsAreStillNames(t *testing.T) {
	m := mustParse(t, "bool AND, NOT = true, True;\u00a0int mod(int div) { return div; }"+lone+"property p: AG (NOT && !AND && mod(True) == 0);")
	equal(t, "cells", each(m.Cells, showCell), "AND:0..1=0 NOT:0..1=1 True:0..1=0 P:0..0=0")
}
