package unparse

import (
	"bytes"
	"testing"
)

func TestEnumsAreKept(t *testing.T) {
	m := parse(t, []byte(`enum Colour { RED, GREEN }; enum { OFF, ON } power; const Colour other[Colour] = {GREEN, RED};
		Colour shown; bool seen[Colour];
		process P(const Colour own) { state a; init a;
			trans a -> a { select c : Colour; guard shown == own && c != RED; assign seen[c] = true, shown = other[own], power = ON; }; }
		system P;
		property p: AG (P(GREEN).a && !seen[RED]);`))
	roundTrip(t, "enums", m)
	code := []string{"bool seen[Colour];", "const Colour id", "c : Colour", "shown == id", "c != RED", "shown = of_P[id], power = ON",
		"const Colour of_P[Colour] = {GREEN, RED};", "P(GREEN).a"}
	for declarations, text := range map[string][]byte{
		"enum Colour { RED, GREEN };\nenum off_on_t { OFF, ON };":    MAS(Document{Model: m}),
		"typedef int[0,1] Colour;\nconst Colour RED = 0, GREEN = 1;": XML(Document{Model: m}),
	} {
		for _, want := range append(code, declarations) {
			if !bytes.Contains(text, []byte(want)) {
				t.Errorf("no %q in\n%s", want, text)
			}
		}
		if warnings := parse(t, text).Warnings; warnings != nil {
			t.Errorf("%v in\n%s", warnings, text)
		}
	}
}

// Constants become global, where they meet one another, the keywords and all other names.
func TestEnumConstantsGiveWay(t *testing.T) {
	roundTrip(t, "clashes", parse(t, []byte(`enum Role { A, E, P, id, busy }; Role r = busy;
		process P(const Role own) { enum { X, state } s; int[0,1] n; state idle, busy; init idle;
			trans idle -> busy { guard r == own; assign r = P, s = state, n = 1; }; }
		process Q() { enum { n, X } s = X; state a; init a; trans a -> a { guard s == X && r == P; assign s = n, r = id; }; }
		system P, Q;
		property p: EF (P(id).busy && P(id).s == state && Q.s == n);
		property q: AG P(A).idle;`)))
}
