package report

import (
	"fmt"
	"testing"

	"github.com/symabs/symabs/frontend"
)

func TestValueNames(t *testing.T) {
	m, err := frontend.Parse([]frontend.File{{Name: "a.mas", Data: []byte(
		"int[0,1] n; bool b; enum { OFF, ON } power; process P() { state idle, busy; init idle; } system P;")}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"[]", "[false true]", "[OFF ON]", "[idle busy]"} {
		if got := fmt.Sprint(ValueNames(m.Cells[i])); got != want {
			t.Errorf("%s has the names %s, want %s", m.Cells[i].Name, got, want)
		}
	}
}
