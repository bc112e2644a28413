// Package randnet draws small random networks for property tests. It writes them as .mas text, so
// that the front end is tested too, with properties and abstractions. Each network uses its own
// random subset of the language, so most are simple enough to read when a test fails.
package randnet

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
)

// MaxStates bounds the reachable states of a network, meta variables included.
const MaxStates = 600

// A Network is a random model. It has an initial state, properties, and abstractions that do not clash.
type Network struct {
	Text  string // with brackets around every operation; see Bare
	Model *frontend.Model
}

// New draws the network of a seed. It fails only if the front end refuses a text, which it then
// gives with the error.
func New(seed uint64) (Network, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		// Redraw the text under the same features, so that those which tend to stall a network stay common.
		features := drawFeatures(random)
		least := []int{1, 5, 5, 5, 5, 5, 10, 10, 10, 10, 20, 20, 20, 40, 40, 80}[random.IntN(16)]
		for range 30 {
			system, whole := write(random, features)
			m, err := Load(system)
			if err != nil {
				return Network{Text: system}, err
			}
			if graph, err := explicit.New(m).Explore(MaxStates); err == nil && graph.Len() >= least {
				n := Network{Text: whole()}
				n.Model, err = Load(n.Text)
				return n, err
			}
		}
	}
}

// Load parses the text of a network, and takes a refused property for an error.
func Load(text string) (*frontend.Model, error) {
	m, err := frontend.Parse([]frontend.File{{Name: "random.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		return nil, err
	}
	for _, p := range m.Properties {
		if p.Refused != nil {
			err = errors.Join(err, fmt.Errorf("%s is refused: %w", p.Name, p.Refused))
		}
	}
	return m, err
}
