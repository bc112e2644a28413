// Package paper reads the cells of the paper's Tables 2 and 3, and says how to measure each.
package paper

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

// File holds the tables, relative to the root of a checkout.
const File = "testdata/tables.tsv"

// Credit names the source of the printed figures.
const Credit = "The printed figures are from Wojciech Jamroga and Yan Kim, *Practical Abstraction for Model Checking of " +
	"Multi-Agent Systems* (arXiv 2202.12016). They were measured with Uppaal on the authors' machine."

// An Entry is one cell of a table. The strings are empty for a size that the paper does not have.
type Entry struct {
	Table, Voters, Candidates int
	Model                     string // "concrete", "A1-may", "A3-must", ...

	States                                                 string // exact
	PrintedStates, PrintedAbstraction, PrintedVerification string
}

// Read returns the entries with at most so many voters.
func Read(path string, voters int) ([]Entry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w; run this from the root of a checkout", err)
	}
	reader := csv.NewReader(strings.NewReader(string(data)))
	reader.Comma, reader.FieldsPerRecord = '\t', 8
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var entries []Entry
	for i := 1; i < len(rows); i++ {
		row := rows[i]
		e := Entry{Model: row[3], States: row[4], PrintedStates: row[5], PrintedAbstraction: row[6], PrintedVerification: row[7]}
		for k, number := range []*int{&e.Table, &e.Voters, &e.Candidates} {
			if *number, err = strconv.Atoi(row[k]); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
			}
		}
		if e.Voters <= voters {
			entries = append(entries, e)
		}
	}
	return entries, nil
}

// Cell returns the run that gives an entry. Table 2 proves bstuff, and Table 3 refutes dispatch.
func (e Entry) Cell() sweep.Cell {
	c := sweep.Cell{Tool: sweep.Symabs, Family: "postal", Size: e.Voters, Candidates: e.Candidates, Property: "bstuff"}
	if e.Table == 3 {
		c.Property = "dispatch"
	}
	if name, side, ok := strings.Cut(e.Model, "-"); ok {
		c.Abstract, c.Side = strings.Replace(name, "A3", "A1,A2", 1), side
	}
	return c
}

// Check returns an error if a finished run contradicts the paper.
func (e Entry) Check(r sweep.Result) error {
	verdict := strconv.FormatBool(e.Table == 2)
	switch {
	case r.Status != sweep.Done:
		return nil
	case r.Verdict != verdict:
		return fmt.Errorf("%s: the verdict is %s, not %s", r.Cell, r.Verdict, verdict)
	case e.States != "" && r.States != e.States:
		return fmt.Errorf("%s: the count is %q, not %s", r.Cell, r.States, e.States)
	}
	return nil
}
