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
	Name     string
	Location string // empty for a variable
	Number   int
}

// String gives the location or the number.
func (v Value) String() string {
	if v.Location != "" {
		return v.Location
	}
	return strconv.Itoa(v.Number)
}

// Values are a JSON object that keeps its order.
type Values []Value

// MarshalJSON writes locations as strings and variables as numbers.
func (values Values) MarshalJSON() ([]byte, error) {
	b := []byte{'{'}
	for i, v := range values {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(append(b, quote(v.Name)...), ':')
		if v.Location != "" {
			b = append(b, quote(v.Location)...)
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
		if v.Location, _ = token.(string); v.Location == "" {
			number, _ := token.(json.Number)
			if v.Number, err = strconv.Atoi(string(number)); err != nil {
				return fmt.Errorf("%q must be the name of a location or an integer", v.Name)
			}
		}
		*values = append(*values, v)
	}
	return nil
}
