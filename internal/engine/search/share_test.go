package search

import "testing"

// fieldOf has a rival for each magnitude, all with the same work.
func fieldOf(work int64, magnitudes ...float64) *field {
	f := &field{}
	for _, magnitude := range magnitudes {
		f.enter().note(work, magnitude)
	}
	return f
}

func TestRivalsShareTheRoomThatIsLeft(t *testing.T) {
	f := fieldOf(1000, 20, 15, 10)
	f.rivals[0].bytes, f.rivals[1].bytes, f.rivals[2].bytes = 400, 300, 400
	f.trim(1000)
	if f.rivals[0].retired || f.rivals[1].retired || !f.rivals[2].retired {
		t.Fatalf("want only the last to retire: %+v", f.rivals)
	}
	if a, b := f.rivals[0], f.rivals[1]; a.allowed <= a.bytes || b.allowed <= b.bytes || a.allowed+b.allowed > 1000 {
		t.Errorf("they may grow to %d and %d, of 1000", a.allowed, b.allowed)
	}
}

func TestAPrincipalKeepsAShareOnlyAmongCountlessStates(t *testing.T) {
	for leader, want := range map[float64]bool{countless - 5: false, countless + 50: true} {
		f := fieldOf(1<<30, leader, 10, 10, 10, 10, 10)
		f.rivals[5].principal = true
		f.allot()
		if principal, other := f.rivals[5].share, f.rivals[4].share; (principal > 2*other) != want {
			t.Errorf("with a leader at %v, the principal has %v and another %v", leader, principal, other)
		}
	}
}

func TestTheRivalsOfAFavouriteStartGently(t *testing.T) {
	f := fieldOf(1000, 0, 20, 20)
	f.rivals[0].grace = 2000
	f.allot()
	if rest := f.rivals[1].share + f.rivals[2].share; f.rivals[0].share != 1 || rest <= 0 || rest > 0.25 {
		t.Errorf("the favourite has %v, and the rest %v", f.rivals[0].share, rest)
	}
}
