package blast

import (
	"math/bits"

	"github.com/symabs/symabs/bdd"
)

// A vector is a natural number, the least significant bit first. Arithmetic on vectors is modulo
// two to the power of the result's length.
type vector []bdd.Node

func (v vector) at(i int) bdd.Node {
	if i < len(v) {
		return v[i]
	}
	return bdd.False
}

func constant(value, width int) vector {
	v := make(vector, width)
	for i := range v {
		v[i] = bdd.Node(value >> i & 1)
	}
	return v
}

func (v vector) resized(width int) vector {
	r := make(vector, width)
	copy(r, v)
	return r
}

func (v vector) shifted(by int) vector { return append(make(vector, by, by+len(v)), v...) }

func (e *Encoding) add(x, y vector, width int) vector {
	sum, carry := make(vector, width), bdd.False
	for i := range sum {
		differ := e.BDD.Xor(x.at(i), y.at(i))
		sum[i] = e.BDD.Xor(differ, carry)
		if i+1 < width {
			carry = e.BDD.Ite(differ, carry, x.at(i))
		}
	}
	return sum
}

// subtract also returns the condition x < y.
func (e *Encoding) subtract(x, y vector, width int) (vector, bdd.Node) {
	difference, borrow := make(vector, width), bdd.False
	for i := range difference {
		differ := e.BDD.Xor(x.at(i), y.at(i))
		difference[i], borrow = e.BDD.Xor(differ, borrow), e.BDD.Ite(differ, y.at(i), borrow)
	}
	return difference, borrow
}

func (e *Encoding) less(x, y vector) bdd.Node {
	less := bdd.False
	for i := range max(len(x), len(y)) {
		less = e.BDD.Ite(e.BDD.Xor(x.at(i), y.at(i)), y.at(i), less)
	}
	return less
}

// equal returns the condition x == y, within another.
func (e *Encoding) equal(x, y vector, within bdd.Node) bdd.Node {
	for i := range max(len(x), len(y)) {
		within = e.BDD.Diff(within, e.BDD.Xor(x.at(i), y.at(i)))
	}
	return within
}

func (e *Encoding) choose(c bdd.Node, yes, no vector) vector {
	v := make(vector, len(yes))
	for i := range v {
		v[i] = e.BDD.Ite(c, yes[i], no.at(i))
	}
	return v
}

// scale multiplies by a natural constant.
func (e *Encoding) scale(x vector, by, width int) vector {
	var product vector
	for rest := uint(by); rest != 0; rest &= rest - 1 {
		if shifted := x.shifted(bits.TrailingZeros(rest)); product == nil {
			product = shifted
		} else {
			product = e.add(product, shifted, width)
		}
	}
	return product.resized(width)
}

func (e *Encoding) multiply(x, y vector, width int) vector {
	product := make(vector, width)
	for i, bit := range y[:min(len(y), width)] {
		if bit != bdd.False {
			product = e.choose(bit, e.add(product, x.shifted(i), width), product)
		}
	}
	return product
}

func (e *Encoding) divide(x, y vector) (quotient, remainder vector) {
	quotient = make(vector, len(x))
	for i := len(x) - 1; i >= 0; i-- {
		remainder = append(vector{x[i]}, remainder...).resized(len(y) + 1)
		reduced, short := e.subtract(remainder, y, len(y)+1)
		quotient[i], remainder = e.BDD.Not(short), e.choose(short, remainder[:len(y)], reduced)
	}
	return quotient, remainder
}
