package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
	"github.com/symabs/symabs/internal/show/safefile"
)

// firstTable returns the local domains of the running example. A report reuses the stored ones.
func firstTable(ctx context.Context, s *sweep.Sweep, mode sweep.Mode) (sweep.Table, error) {
	path := filepath.Join(s.Out, "domains.json")
	data, err := os.ReadFile(path)
	if err != nil || !mode.Report {
		if err := s.Open(ctx); err != nil {
			return nil, err
		}
		cmd := exec.CommandContext(ctx, s.Binary, "domain", "--combined", "--var", "Voter.x", "--json", "examples/asv.mas")
		cmd.Stderr = os.Stderr
		if data, err = cmd.Output(); err != nil {
			return nil, fmt.Errorf("symabs domain: %w", err)
		}
		if err := safefile.Write(path, data, nil); err != nil {
			return nil, err
		}
	}
	var answer struct {
		Domains []struct {
			Location string
			Values   [][]int
		}
	}
	if err := json.Unmarshal(data, &answer); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(answer.Domains) == 0 {
		return nil, errors.New("symabs domain gave no domains")
	}
	table := sweep.Table{{"location", "upper domain of x"}}
	for _, d := range answer.Domains {
		var values []string
		for _, row := range d.Values {
			values = append(values, strings.Trim(fmt.Sprint(row), "[]"))
		}
		table = append(table, []string{d.Location, "{" + strings.Join(values, ", ") + "}"})
	}
	return table, nil
}
