package tracefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
)

// A Value is the location of an agent, or the value of a variable.
type Value struct {
	Name   string
	Word   string // a location or a constant of an enumeration; empty for a plain number
	Number int    // a file does not keep it beside a Word
}

// String gives the word, or else the number.
func (v Value) String() string {
	if v.Word != "" {
		return v.Word
	}
	return strconv.Itoa(v.Number)
}

// Fits reports whether v, which a model holds, is what a file has. That may be a number where the
// model has since been given an enumeration.
func (v Value) Fits(saved Value) bool {
	if saved.Word != "" {
		return v.Word == saved.Word
	}
	return v.Number == saved.Number
}

// Values are a JSON object that keeps its order.
type Values []Value

// MarshalJSON writes words as strings.
func (values Values) MarshalJSON() ([]byte, error) {
	b := []byte{'{'}
	for i, v := range values {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(append(b, quote(v.Name)...), ':')
		if v.Word != "" {
			b = append(b, quote(v.Word)...)
		} else {
			b = strconv.AppendInt(b, int64(v.Number), 10)
		}
	}
	return append(b, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (values *Values) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return errors.New("a state or a select must be an object")
	}
	for d.More() {
		key, err := d.Token()
		if err != nil {
			return err
		}
		token, err := d.Token()
		if err != nil {
			return err
		}
		v := Value{Name: fmt.Sprint(key)}
		if v.Word, _ = token.(string); v.Word == "" {
			number, _ := token.(json.Number)
			if v.Number, err = strconv.Atoi(string(number)); err != nil {
				return fmt.Errorf("%q must be the name of a location or an integer", v.Name)
			}
		}
		*values = append(*values, v)
	}
	return nil
}
