package draw

import (
	"fmt"
	"slices"
)

// A room keeps labels off the locations and off one another.
type room struct {
	taken  []rect
	edges  []segment        // which labels keep off too, unless the author put them there
	shared map[string]point // the edges through a branchpoint have the labels before it in common
}

// place finds room for the tags that have a given place, or else for the others, from a point down.
func (r *room) place(tags []tag, given bool, next point) (captions []caption) {
	for _, t := range tags {
		if t.text == nil || (t.at != nil) != given {
			continue
		}
		size := measure(t.text)
		if !given {
			at := r.take(rect{next, size}, r.edges)
			captions, next = append(captions, caption{at, t.text}), at.plus(point{0, size.y})
			continue
		}
		key := fmt.Sprint(*t.at, t.text)
		if _, ok := r.shared[key]; !ok {
			r.shared[key] = r.take(rect{fromCanvas(*t.at), size}, nil)
		}
		captions = append(captions, caption{r.shared[key], t.text})
	}
	return captions
}

// take returns the nearest free corner to the wanted one. If none is near, it returns that one:
// a label that overlaps says more than one that has left its owner.
func (r *room) take(wanted rect, edges []segment) point {
	const (
		strides = 10
		slack   = 3 // lines of text have that much air
	)
	reach := point{40 + wanted.size.x/4, 30 + wanted.size.y}
	around := rect{wanted.at.plus(point{-reach.x, -reach.y}), wanted.size.plus(reach).plus(reach)}
	near := slices.DeleteFunc(slices.Clone(r.taken), func(t rect) bool { return !t.overlaps(around, 0) })
	edges = slices.DeleteFunc(slices.Clone(edges), func(s segment) bool { return !s.crosses(around) })
	free := func(try rect) bool {
		return !slices.ContainsFunc(near, func(t rect) bool { return t.overlaps(try, slack) }) &&
			!slices.ContainsFunc(edges, func(s segment) bool { return s.crosses(try) })
	}
	best, found := wanted, false
	for i := -strides; i <= strides; i++ {
		for j := -strides; j <= strides; j++ {
			try := rect{wanted.at.plus(point{reach.x * float64(i) / strides, reach.y * float64(j) / strides}), wanted.size}
			nearer := !found || try.at.distance(wanted.at) < best.at.distance(wanted.at)
			if nearer && free(try) {
				best, found = try, true
			}
		}
	}
	r.taken = append(r.taken, best)
	return best.at
}
