package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/suggest"
)

// A choice is a flag whose value is one of a few words.
type choice struct {
	words []string
	word  string
}

// defineChoice declares a flag that takes one of words. Its default may be empty.
func defineChoice(flags *pflag.FlagSet, name, byDefault, usage string, words ...string) *choice {
	c := &choice{words, byDefault}
	flags.Var(c, name, usage)
	return c
}

func (c *choice) String() string { return c.word }
func (c *choice) Type() string   { return strings.Join(c.words, "|") }

func (c *choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return unknown("choice", word, c.words)
	}
	c.word = word
	return nil
}

// unknown returns the error for a name that is not among the known ones.
func unknown(kind, name string, known []string) error {
	if near, ok := suggest.Nearest(name, known); ok {
		return fmt.Errorf("no %s %q; did you mean %q?", kind, name, near)
	}
	switch len(known) {
	case 0:
		return fmt.Errorf("no %s %q; there is none at all", kind, name)
	case 1:
		return fmt.Errorf("no %s %q; there is only %s", kind, name, known[0])
	}
	return fmt.Errorf("no %s %q; there are %s", kind, name, report.List(known))
}

func namesOf[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

func allFlags(flags *pflag.FlagSet) []*pflag.Flag {
	var all []*pflag.Flag
	flags.VisitAll(func(f *pflag.Flag) { all = append(all, f) })
	return all
}

// explainFlagError rewords an error of pflag so that it says what to do next.
func explainFlagError(c *command, flags *pflag.FlagSet, err error) error {
	if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s %s: %w", bad.GetFlag().Name, bad.GetValue(), bad.Unwrap())
	}
	if bare, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		value, _ := pflag.UnquoteUsage(bare.GetFlag())
		return fmt.Errorf("--%s needs a value: %s", bare.GetFlag().Name, value)
	}
	missing, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	word, dashes := missing.GetSpecifiedName(), "--"
	if letters := missing.GetSpecifiedShortnames(); letters != "" {
		word, dashes = letters, "-"
	}
	word, _, _ = strings.Cut(word, "=")
	names := namesOf(allFlags(flags), func(f *pflag.Flag) string { return f.Name })
	near, ok := suggest.Nearest(word, append(names, "help"))
	if i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, word) }); !ok && i >= 0 && len(word) > 2 {
		near, ok = names[i], true
	}
	if ok {
		return fmt.Errorf("%s has no flag %s%s; did you mean --%s?", c.name, dashes, word, near)
	}
	return fmt.Errorf("%s has no flag %s%s; symabs help %s lists its flags", c.name, dashes, word, c.name)
}
