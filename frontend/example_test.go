package frontend_test

import (
	"fmt"

	"github.com/symabs/symabs/frontend"
)

func ExampleParse() {
	const text = `
		const int N = 1;
		process Voter(const int[1,N] id) {
			int[0,3] vote;
			state idle, voted;
			init idle;
			trans idle -> voted { select c : int[1,3]; assign vote = c; };
		}
		system Voter;`
	files := []frontend.File{{Name: "vote.mas", Data: []byte(text)}}

	m, err := frontend.Parse(files, frontend.Options{Defines: map[string]int{"N": 2}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, cell := range m.Cells {
		fmt.Println(cell.Name, cell.Lo, cell.Hi)
	}

	_, err = frontend.Parse(files, frontend.Options{Formulas: []string{"AF Voter(1).votes > 0"}})
	fmt.Println(err)
	// Output:
	// Voter(1) 0 1
	// Voter(1).vote 0 3
	// Voter(2) 0 1
	// Voter(2).vote 0 3
	// f1:1:13: no variable or location "votes" in Voter(1); did you mean "vote"?
}
