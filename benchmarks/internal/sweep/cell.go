// Package sweep measures cells. A cell is one tool on one model; it is run by one command and
// leaves one JSON file, so a sweep can resume, and any job runner can spread it over machines.
package sweep

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/disguise"
)

// The two back ends of symabs as tools. The other tools are the names of peers.
const (
	Symabs = "symabs"
	Rudd   = "rudd"
)

// A Cell says what to measure.
type Cell struct {
	Tool       string `json:"tool"`
	Family     string `json:"family"`
	Size       int    `json:"size"`
	File       string `json:"file,omitempty"` // a model that is of no family, by its absolute path
	Candidates int    `json:"candidates,omitempty"`
	Property   string `json:"property,omitempty"` // "" only counts
	Abstract   string `json:"abstract,omitempty"` // names, with commas
	Side       string `json:"side,omitempty"`     // "may", "must", or "" for both
	Seed       uint64 `json:"seed,omitempty"`     // of a shuffle; 0 for none
}

// Flags declares the flags that set c.
func (c *Cell) Flags(flags *pflag.FlagSet) {
	flags.StringVar(&c.Tool, "tool", Symabs, "symabs, rudd, spin, rumur or nusmv")
	flags.StringVar(&c.Family, "family", "postal", "the `NAME` of the model")
	flags.IntVar(&c.Size, "size", 3, "its size")
	flags.IntVar(&c.Candidates, "candidates", 0, "the number of candidates in a voting model")
	flags.StringVar(&c.Property, "property", "", "the `NAME` of the property to check; without it, states are counted")
	flags.StringVar(&c.Abstract, "abstract", "", "the `NAMES` of the abstractions to apply")
	flags.StringVar(&c.Side, "side", "", "use only the may- or the must-model")
	flags.Uint64Var(&c.Seed, "seed", 0, "shuffle the model with this seed")
}

// args returns the flags that give c.
func (c Cell) args() []string {
	var args []string
	for _, flag := range [][2]string{
		{"tool", c.Tool}, {"family", c.Family}, {"size", strconv.Itoa(c.Size)}, {"candidates", strconv.Itoa(c.Candidates)},
		{"property", c.Property}, {"abstract", c.Abstract}, {"side", c.Side}, {"seed", strconv.FormatUint(c.Seed, 10)},
	} {
		if flag[1] != "" && flag[1] != "0" {
			args = append(args, "--"+flag[0]+"="+flag[1])
		}
	}
	return args
}

// String gives a name that is fit for a file.
func (c Cell) String() string {
	name := fmt.Sprintf("%s-%d", c.Family, c.Size)
	if c.File != "" {
		name = filepath.Base(c.File)
	}
	if c.Candidates != 0 {
		name += fmt.Sprintf("x%d", c.Candidates)
	}
	if c.Seed != 0 {
		name += fmt.Sprintf("-seed%d", c.Seed)
	}
	for _, part := range []string{c.Property, c.Abstract, c.Side, c.Tool} {
		if part != "" {
			name += "-" + part
		}
	}
	return strings.NewReplacer(",", "+", "/", "_", `\`, "_").Replace(name)
}

// model returns the file that a tool is given.
func (c Cell) model() string { return cmp.Or(c.File, modelFile) }

// Text returns the cell's model.
func (c Cell) Text() (string, error) {
	found, err := catalog.Find(c.Family)
	if err != nil {
		return "", err
	}
	text, err := found[0].Text(c.Size, c.Candidates)
	if err != nil || c.Seed == 0 {
		return text, err
	}
	return disguise.Text(text, c.Seed)
}

// write puts the model of a family in a folder.
func (c Cell) write(dir string) error {
	if c.File != "" {
		return nil
	}
	text, err := c.Text()
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, modelFile), []byte(text), 0o644)
}
