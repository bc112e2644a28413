package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxSizes bounds the rows of a sweep, so that a slip such as 1..1000000 starts nothing.
const maxSizes = 10_000

// An axis is a constant with the values that a sweep gives it.
type axis struct {
	name   string
	values []int
}

// define reads one -D. A later one for the same name wins.
func (f *modelFlags) define(text string) error {
	name, list, _ := strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	values, err := parseValues(list)
	if err != nil {
		return err
	} else if name == "" {
		return errDefine
	}
	f.axes = slices.DeleteFunc(f.axes, func(a axis) bool { return a.name == name })
	delete(f.defines, name)
	switch {
	case !strings.Contains(list, ",") && !strings.Contains(list, ".."):
		f.defines[name] = values[0]
	case !f.sweeps:
		return errors.New("only check and count take several values")
	default:
		f.axes = append(f.axes, axis{name, values})
	}
	return nil
}

var errDefine = errors.New("want NAME=VALUE, where VALUE is a 32-bit integer, true or false; or several values, as 2..8 or 2,3")

func parseValues(list string) (values []int, err error) {
	for _, item := range splitNames(list) {
		first, last, isRange := strings.Cut(item, "..")
		if !isRange {
			last = first
		}
		lo, errLo := parseValue(first)
		hi, errHi := parseValue(last)
		switch {
		case errLo != nil || errHi != nil:
			return nil, errDefine
		case strings.Contains(list, ",") && len(item) > 1 && item[0] == '0' && !isRange:
			return nil, errors.New("a comma parts the values of a sweep; write a number with none, as 1000")
		case lo > hi:
			return nil, fmt.Errorf("the range %s is empty; write %d..%d", item, hi, lo)
		case len(values)+hi-lo >= maxSizes:
			return nil, errManySizes
		}
		for value := lo; value <= hi; value++ {
			values = append(values, value)
		}
	}
	return values, nil
}

func parseValue(text string) (int, error) {
	text = strings.TrimSpace(text)
	if truth := slices.Index([]string{"false", "true"}, text); truth >= 0 {
		return truth, nil
	}
	n, err := strconv.ParseInt(text, 10, 32)
	return int(n), err
}

var errManySizes = fmt.Errorf("a sweep may have at most %d sizes", maxSizes)

// sizes returns each choice of values for some axes. The last axis changes fastest.
func sizes(axes []axis) ([][]int, error) {
	all := [][]int{nil}
	for _, a := range axes {
		if len(all)*len(a.values) > maxSizes {
			return nil, errManySizes
		}
		var longer [][]int
		for _, size := range all {
			for _, value := range a.values {
				longer = append(longer, append(slices.Clip(size), value))
			}
		}
		all = longer
	}
	return all, nil
}
