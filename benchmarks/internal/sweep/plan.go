package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
)

// Main parses the flags, runs a benchmark command, and exits.
func Main(command func(context.Context) error) {
	MainWith(func(ctx context.Context, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("unexpected argument %q; --help lists the flags", args[0])
		}
		return command(ctx)
	})
}

// MainWith is Main for a command that has arguments.
func MainWith(command func(ctx context.Context, args []string) error) {
	pflag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := command(ctx, pflag.Args())
	stop()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", filepath.Base(os.Args[0]), err)
		os.Exit(1)
	}
}

// A Series is a list of cells that grow harder. It is given up at the first that does not finish.
type Series []Cell

// A Mode says whether to run a sweep, list its jobs, or only report on it.
type Mode struct{ Jobs, Report bool }

// Flags declares the flags that set m.
func (m *Mode) Flags(flags *pflag.FlagSet) {
	flags.BoolVar(&m.Jobs, "jobs", false, "print one command for each cell that is still to do, and run none")
	flags.BoolVar(&m.Report, "report", false, "report on the results that are in the folder, and run no cell")
}

// Run returns the results of a plan. If the mode is to list jobs, it prints them and has no results.
func (s *Sweep) Run(ctx context.Context, plan []Series, mode Mode) (map[Cell]Result, error) {
	if mode.Jobs && mode.Report {
		return nil, errors.New("--jobs and --report exclude each other")
	}
	if !mode.Report {
		if err := s.Open(ctx); err != nil {
			return nil, err
		}
	}
	if mode.Jobs {
		runner, err := s.compile(ctx, "benchmarks/cell")
		if err != nil {
			return nil, err
		}
		s.printJobs(os.Stdout, runner, plan)
		return nil, nil
	}
	results := map[Cell]Result{}
	for _, series := range plan {
		for _, c := range series {
			if mode.Report {
				if r, ok := s.Stored(c); ok {
					results[c] = r
				}
				continue
			}
			r, err := s.Resume(ctx, c)
			if err != nil {
				return nil, err
			}
			if results[c] = r; r.Status != Done {
				break
			}
		}
	}
	if len(results) == 0 {
		return nil, fmt.Errorf("%s has no results for this sweep", s.Out)
	}
	return results, nil
}

func (s *Sweep) printJobs(w io.Writer, runner string, plan []Series) {
	binary := s.Binary
	if here, err := os.Getwd(); err == nil {
		// A relative path still works on a host that has the folder somewhere else.
		if relative, err := filepath.Rel(here, binary); err == nil && filepath.IsLocal(relative) {
			binary = "." + string(filepath.Separator) + relative
		}
	}
	listed := map[Cell]bool{}
	for _, series := range plan {
		for _, c := range series {
			if r, ok := s.Stored(c); ok && s.settled(r) {
				if r.Status != Done {
					break
				}
				continue
			}
			if !listed[c] {
				listed[c] = true
				args := []string{runner, "--out=" + s.Out, "--symabs=" + binary, "--timeout=" + s.Timeout.String(), fmt.Sprintf("--max-mb=%d", s.MaxMB)}
				fmt.Fprintln(w, shellLine(append(args, c.args()...)))
			}
		}
	}
}

var plainWord = regexp.MustCompile(`^[\w./=,+:-]+$`)

func shellLine(args []string) string {
	for i, arg := range args {
		if !plainWord.MatchString(arg) {
			args[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(args, " ")
}

// Failures returns an error that names each cell of a plan whose tool failed.
func Failures(plan []Series, results map[Cell]Result) error {
	var all []error
	for _, c := range slices.Concat(plan...) {
		if r := results[c]; r.Status == Failed {
			all = append(all, fmt.Errorf("%s failed: %s", c, r.Message))
		}
	}
	return errors.Join(all...)
}
