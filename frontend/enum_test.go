package frontend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

func TestEnums(t *testing.T) {
	m := mustParse(t, `enum Colour { RED, GREEN, BLUE, };
		typedef enum { IDLE, BUSY } mode_t;
		typedef enum Side { LEFT = 0, RIGHT = LEFT + 1 } Side;
		enum { ONE };
		enum { OFF, ON } power = ON, spare[Side];
		const enum Colour LAST = BLUE;
		struct { enum { LOW, HIGH } level; } knob = {HIGH};
		enum { NO, YES } isLast(const enum Colour &c) { enum { FAR, NEAR } d = c == LAST; return d ? YES : NO; }
		int[0,9] n = isLast(BLUE) + sum (c : enum Colour) c;
		chan go[mode_t];
		process P(const Side s) { enum Heat { COLD, WARM }; Heat h[Heat]; bool by[Side]; state a; init a; }
		system P;
		property p: AG P(LEFT).h[WARM] == COLD;`)
	equal(t, "cells", strings.Fields(each(m.Cells[:8], showCell)), []string{
		"power:0..1=1", "spare[LEFT]:0..1=0", "spare[RIGHT]:0..1=0", "knob.level:0..1=1", "n:0..9=4",
		"P(LEFT):0..0=0", "P(LEFT).h[COLD]:0..1=0", "P(LEFT).h[WARM]:0..1=0",
	})
	equal(t, "values", each(m.Cells[:5], func(c frontend.Cell) string { return c.Enum.Spell(c.Init) }), "ON OFF OFF HIGH 4")
	equal(t, "channels", each(m.Channels, func(c frontend.Channel) string { return c.Name }), "go[IDLE] go[BUSY]")
	equal(t, "enums", each(m.Enums, func(e *frontend.Enum) string { return fmt.Sprint(e.Name, e.Constants) }),
		"Colour[RED GREEN BLUE] mode_t[IDLE BUSY] Side[LEFT RIGHT] [ONE] [OFF ON] [LOW HIGH] [NO YES] [FAR NEAR] Heat[COLD WARM]")
	equal(t, "warnings", len(m.Warnings), 0)
	for i, cell := range m.Cells {
		if cell.Var == nil {
			continue
		}
		if cells, err := m.Lookup(cell.Name); err != nil || len(cells) != 1 || cells[0] != i {
			t.Errorf("%s is read back as %v, %v", cell.Name, cells, err)
		}
	}
}

func TestEnumIsNotReserved(t *testing.T) {
	m := mustParse(t, `typedef int[0,2] enum; enum x, y[enum]; const enum K = 1;
		enum f(enum a, enum &b) { enum c = a; for (i : enum) { b = i; } return c; }
		process P(enum i) { state s; init s; trans s -> s { select j : enum; guard forall (k : enum) k < 3; assign x = f(j, x); }; }
		system P;
		abstraction h { merge x into enum z = x; }`)
	equal(t, "as a type", []int{len(m.Cells), len(m.Enums)}, []int{7, 0})
	m = mustParse(t, `int enum; void f() { enum = 1; enum++; }
		process enum() { state enum { enum < 2 }; init enum; trans enum -> enum { assign f(); }; }
		system enum;
		abstraction enum { }`)
	equal(t, "as other things", each(m.Cells, showCell), "enum:-32768..32767=0 enum:0..0=0")
}

func TestEnumConstantIsDefinedByNumber(t *testing.T) {
	files := []frontend.File{{Name: "a.mas", Data: []byte("enum E { A, B }; const E FIRST = A; E x = FIRST;" + lone)}}
	m, err := frontend.Parse(files, frontend.Options{Defines: map[string]int{"FIRST": 1}})
	if err != nil || m.Cells[0].Init != 1 {
		t.Errorf("got %v, %v", m, err)
	}
	for name, want := range map[string]string{"FIRST": "2 is outside the range [0,1]", "B": "cannot define B"} {
		if _, err := frontend.Parse(files, frontend.Options{Defines: map[string]int{name: 2}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
