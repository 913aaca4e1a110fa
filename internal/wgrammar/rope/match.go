package rope

import (
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A match is the backtracking search for the ways in which one value is one hypernotion.
type match struct {
	*Store
	value    Value
	env      []Value
	quick    bool
	yield    func() bool
	deferred []part
	readers  [][2]reader // by the depth of the search, then by direction
}

// A part gives a variable some bytes of the value.
type part struct {
	hyper.Item
	from, to int
}

// unknownLength is the length of a variable that has no value.
const unknownLength = -1

// Match calls yield for each way to give the unknown variables of n values so
// that n is v. The values are in env during the call only. It reports whether
// all ways were yielded: not so if yield returns false, or if quick is set and
// the search would have to read far.
func (s *Store) Match(n hyper.Notion, v Value, env []Value, quick bool, yield func() bool) bool {
	var m *match
	if last := len(s.spare) - 1; last >= 0 {
		m = s.spare[last]
		s.spare = s.spare[:last]
	} else {
		m = &match{Store: s}
	}
	m.value = v
	m.env = env
	m.quick = quick
	m.yield = yield
	all := m.between(n, 0, s.Len(v), 0)
	s.spare = append(s.spare, m)
	return all
}

// MatchFirst is Match for the first unknown variable of n alone: it yields each
// value that this can have, whether or not the rest then matches.
func (s *Store) MatchFirst(n hyper.Notion, v Value, env []Value, yield func()) {
	m := match{Store: s, value: v, env: env}
	from := 0
	for ; m.lengthOf(&n[0]) != unknownLength; n = n[1:] {
		from += m.lengthOf(&n[0])
	}
	if from > s.Len(v) {
		return
	}
	first := n[0]
	var r reader
	m.startReader(&r, first.Meta, meta.Forward)
	m.read(&r, scan{value: v, from: int32(from)}, meta.Forward, s.Len(v)-from)
	if !r.dfa.Exact {
		r.lengths = s.recognise(v, from, first.Meta, meta.Forward, r.lengths)
	}
	for _, length := range r.lengths {
		env[first.Var] = m.valueOf(part{first, from, from + int(length)})
		yield()
	}
	env[first.Var] = Unknown
}

// lengthOf returns the length of an item, or unknownLength.
func (m *match) lengthOf(it *hyper.Item) int {
	switch {
	case !it.IsVar():
		return len(it.Marks)
	case m.env[it.Var] == Unknown:
		return unknownLength
	}
	return m.Len(m.env[it.Var])
}

// standsAt reports whether a known item, for which there is room, stands at an offset of the value.
func (m *match) standsAt(it *hyper.Item, at int) bool {
	if !it.IsVar() {
		return m.HasAt(m.value, at, it.Marks)
	}
	v := m.env[it.Var]
	if length := m.Len(v); length > maxLeaf {
		// Most mismatches show in the first leaf, before a slice must be made.
		firstLeaf, _ := m.leafAt(v, 0)
		return m.HasAt(m.value, at, firstLeaf) && m.Slice(m.value, at, at+length) == v
	}
	return m.HasAt(m.value, at, m.leafText(v))
}

// between matches n against the bytes of the value between two offsets, from
// both ends inwards. Like the methods that it calls, it reports whether the
// search goes on; a mismatch only ends one branch, and so reports true.
func (m *match) between(n hyper.Notion, from, to, depth int) bool {
	m.budget.Charge(1)

	// Take the known items off both ends.
	for ; len(n) > 0; n = n[1:] {
		length := m.lengthOf(&n[0])
		if length == unknownLength {
			break
		}
		if length > to-from || !m.standsAt(&n[0], from) {
			return true
		}
		from += length
	}
	for ; len(n) > 0; n = n[:len(n)-1] {
		length := m.lengthOf(&n[len(n)-1])
		if length == unknownLength {
			break
		}
		if length > to-from || !m.standsAt(&n[len(n)-1], to-length) {
			return true
		}
		to -= length
	}
	if len(n) == 0 {
		return from < to || m.finish()
	}

	// The slack is what the unknown items have beyond the least that they need.
	first, last := n[0], n[len(n)-1]
	slack := to - from
	unknowns := 0
	oneVariable := true
	for i := range n {
		if length := m.lengthOf(&n[i]); length != unknownLength {
			slack -= length
			continue
		}
		slack -= m.lang.Info[n[i].Meta].Shortest
		unknowns++
		oneVariable = oneVariable && n[i].Var == first.Var
	}
	if slack < 0 {
		return true
	}

	// The copies of one variable, as in "N x N", share the slack equally.
	if oneVariable {
		if slack%unknowns != 0 {
			return true
		}
		end := from + m.lang.Info[first.Meta].Shortest + slack/unknowns
		v := m.Slice(m.value, from, end)
		return !m.Belongs(v, first.Meta) || m.bind(first.Var, v, n[1:], end, to, depth)
	}

	// Otherwise try each length that the variable at one end can have.
	found, goOn := m.scan(scan{m.value, int32(from), int32(to), first.Meta, last.Meta}, depth)
	for i := 0; goOn && i < len(found.lengths); i++ {
		length := int(found.lengths[i])
		if found.dir == meta.Forward {
			goOn = m.choose(part{first, from, from + length}, n[1:], from+length, to, depth+1)
		} else {
			goOn = m.choose(part{last, to - length, to}, n[:len(n)-1], from, to-length, depth+1)
		}
	}
	return goOn
}

// bind matches the rest with a value for one more variable.
func (m *match) bind(variable hyper.Var, v Value, rest hyper.Notion, from, to, depth int) bool {
	m.env[variable] = v
	goOn := m.between(rest, from, to, depth)
	m.env[variable] = Unknown
	return goOn
}

// choose is bind for a part. Unless the rest needs its value, that is made only if the rest matches.
func (m *match) choose(p part, rest hyper.Notion, from, to, depth int) bool {
	if rest.Count(p.Var) > 0 {
		return m.bind(p.Var, m.valueOf(p), rest, from, to, depth)
	}
	m.deferred = append(m.deferred, p)
	goOn := m.between(rest, from, to, depth)
	m.deferred = m.deferred[:len(m.deferred)-1]
	return goOn
}

// valueOf makes the value of a part that its metanotion has accepted.
func (m *match) valueOf(p part) Value {
	v := m.Slice(m.value, p.from, p.to)
	m.Vouch(v, p.Meta)
	return v
}

// finish yields a whole match.
func (m *match) finish() bool {
	for _, p := range m.deferred {
		m.env[p.Var] = m.valueOf(p)
	}
	goOn := m.yield()
	for _, p := range m.deferred {
		m.env[p.Var] = Unknown
	}
	return goOn
}
