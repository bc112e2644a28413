package dbm

import "slices"

// A Union is the values of some zones, none of which is empty. Its methods leave their operands as they are.
type Union []Zone

// Of returns the union of one zone, which may be empty.
func Of(z Zone) Union {
	if z.Empty() {
		return nil
	}
	return Union{z}
}

// Holds reports whether one of the zones includes another.
func (u Union) Holds(z Zone) bool {
	return slices.ContainsFunc(u, func(own Zone) bool { return own.Includes(z) })
}

// Or returns the values of the union and of some zones.
func (u Union) Or(zones ...Zone) Union {
	shared := true
	for _, z := range zones {
		if z.Empty() || u.Holds(z) {
			continue
		} else if shared {
			u, shared = append(make(Union, 0, len(u)+1), u...), false
		}
		u = append(slices.DeleteFunc(u, z.Includes), z)
	}
	return u
}

// And returns the values of both unions.
func (u Union) And(other Union) Union {
	var both []Zone
	for _, a := range u {
		for _, b := range other {
			both = append(both, a.Meet(b))
		}
	}
	return Union(nil).Or(both...)
}

// Minus returns the values that none of some zones has.
func (u Union) Minus(zones ...Zone) Union {
	for _, z := range zones {
		var rest []Zone
		for _, own := range u {
			rest = own.minus(z, rest)
		}
		if len(rest) > len(u) {
			rest = Union(nil).Or(rest...)
		}
		if u = rest; len(u) == 0 {
			break
		}
	}
	return u
}

func (z Zone) minus(other Zone, into []Zone) []Zone {
	if other.Includes(z) {
		return into
	} else if z.Meet(other).Empty() {
		return append(into, z)
	}
	rest := z.Clone()
	for i := range z.n {
		for j, b := range other.row(i) {
			if c := (Constraint{i, j, b}); b < rest.At(i, j) {
				piece := rest.Clone()
				piece.Constrain(c.Not())
				rest.Constrain(c)
				into = append(into, piece)
			}
		}
	}
	return into
}

// Covers reports whether the union has all values of another.
func (u Union) Covers(other Union) bool {
	return !slices.ContainsFunc(other, func(z Zone) bool { return !u.Holds(z) && len(Union{z}.Minus(u...)) > 0 })
}

// Merged returns the same values in fewer zones, where two make one.
func (u Union) Merged() (merged Union) {
	if len(u) < 2 {
		return u
	}
	for _, z := range u {
		for i := 0; i < len(merged); i++ {
			if !z.touches(merged[i]) {
				continue
			}
			if hull := z.Hull(merged[i]); (Union{z, merged[i]}).Covers(Union{hull}) {
				z, merged, i = hull, slices.Delete(merged, i, i+1), -1
			}
		}
		merged = append(merged, z)
	}
	return merged
}

// touches is false only if there is a gap between two zones.
func (z Zone) touches(other Zone) bool {
	for i := range z.n {
		for j, b := range other.row(i) {
			if z.At(j, i).plus(b) < Zero-1 {
				return false
			}
		}
	}
	return true
}

// Approach returns the values from which time leads into a zone, with none of a union on the way. The
// two share no value.
func (z Zone) Approach(avoid Union) Union {
	past := z.Past()
	all := Union{past}
	for _, obstacle := range avoid {
		if past.Meet(obstacle).Empty() {
			continue
		}
		behind := obstacle.Past()
		free := Union{past}.Minus(behind)
		if before := z.Meet(behind); !before.Empty() {
			free = free.Or(before.Past())
		}
		all = all.And(free)
	}
	return all
}
