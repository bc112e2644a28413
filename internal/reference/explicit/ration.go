package explicit

// A ration bounds the work on broadcasts, which have a step for each combination of their receivers' moves.
type ration struct {
	most int
	cut  func()
}

// Rationed gives a machine that tries at most so many steps of broadcasts in a state, and after those
// only the first of each sending move. It calls cut when it leaves some out. The steps that it finds
// are real, unless one that was left out would block them by its priority.
func (m *Machine) Rationed(most int, cut func()) *Machine {
	rationed := *m
	rationed.ration = &ration{most, cut}
	return &rationed
}

// refuses tells whether no step is allowed after so many.
func (r *ration) refuses(tried int) bool {
	if r == nil || tried < r.most {
		return false
	}
	r.cut()
	return true
}
