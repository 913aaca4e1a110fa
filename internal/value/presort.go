package value

// Presort sorts every set and object in a value.
//
// A set or object keeps its order once it has been sorted, and whoever sorts it
// is charged. So a value that several runs share, such as a constant of a spec,
// must be presorted: otherwise the first run would pay for the others. The order
// is the only thing in a value that is worked out on demand.
func Presort(v Value) { Meter(nil).Presort(v) }

// Presort is [Presort], metered.
func (m Meter) Presort(v Value) {
	seen := map[identity]bool{} // shared parts can be reached by exponentially many paths
	var pending []Value
	add := func(part Value) {
		if part.Kind() >= ListKind && !seen[part.identity()] {
			seen[part.identity()] = true
			pending = append(pending, part)
		}
	}
	add(v)
	for len(pending) > 0 {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m.count(4 * next.Len())
		m.Order(next)
		switch next.form() {
		case listForm, pathForm:
			for item := range next.list().each {
				add(item)
			}
		case setForm, objectForm:
			for key, component := range next.Unordered() {
				add(key)
				add(component)
			}
		}
	}
}
