package tracefile

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
)

// A Time is a delay or the value of a clock. In JSON it is text, such as "3" or "1/2", since a
// number would not be read back exactly.
type Time struct{ *big.Rat }

// big.Rat alone would also take signs, exponents and octal.
var fraction = regexp.MustCompile(`^(0|[1-9]\d*)(/[1-9]\d*)?$`)

// ParseTime reads a whole number or a fraction that is not negative.
func ParseTime(text string) (*big.Rat, error) {
	if !fraction.MatchString(text) {
		return nil, fmt.Errorf("%.40q is not a time: want a whole number or a fraction, such as 3 or 1/2", text)
	}
	r, _ := new(big.Rat).SetString(text)
	return r, nil
}

// MarshalText writes the fraction in its lowest terms.
func (t Time) MarshalText() ([]byte, error) { return []byte(t.RatString()), nil }

// UnmarshalText reads what ParseTime does.
func (t *Time) UnmarshalText(text []byte) (err error) {
	t.Rat, err = ParseTime(string(text))
	return err
}

// Timed reports whether the trace has delays and clock values.
func (t *Trace) Timed() bool { return t.Delays != nil }

func (t *Trace) validateTime() error {
	if t.Delays == nil && t.Clocks == nil {
		return nil
	}
	if n := len(t.States); len(t.Delays) != n || len(t.Clocks) != n {
		return fmt.Errorf("has %d delays and %d sets of clock values, but its states need %d of each", len(t.Delays), len(t.Clocks), n)
	}
	for i, delay := range t.Delays {
		null := delay.Rat == nil
		for _, value := range t.Clocks[i] {
			null = null || value.Rat == nil
		}
		if null {
			return errors.New("has null in place of a time")
		}
	}
	return nil
}
