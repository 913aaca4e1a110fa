package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// fuelFor says how many more times notions may grow below a call, whose
// arguments are in s.args. A recursion that reads less of the program, or whose
// arguments shrink or are only passed on, ends by itself and is free.
func (s *search) fuelFor(call *skeleton.Call, node earley.Node) int32 {
	g := s.current()
	if !call.Recursive || s.Width(node) < s.Width(g.node) {
		return s.level
	}
	own := s.argsOf(g)
	if s.measure(call.Pattern, s.args) < s.measure(s.Patterns[g.pattern], own) {
		return g.fuel
	}
	for i := range s.args {
		if !passedOn(s.args, i, own) {
			return g.fuel - 1
		}
	}
	return g.fuel
}

// measure orders arguments lexicographically: first by the lengths of those whose
// metanotions have many values, then by the lengths of the others. So it falls
// when a letter is taken off a text and kept in an argument of its own.
func (s *search) measure(p *skeleton.Pattern, args []rope.Value) int64 {
	var wide, narrow int64
	for i, v := range args {
		if s.Info[p.Metas[i]].Count > fewValues {
			wide += int64(s.store.Len(v))
		} else {
			narrow += int64(s.store.Len(v))
		}
	}
	const weight = 1 << 20
	return wide*weight + min(narrow, weight-1)
}

// passedOn reports whether an argument is unknown, or is one of the caller's own
// that no earlier argument has used up.
func passedOn(args []rope.Value, i int, own []rope.Value) bool {
	spare := 0
	for _, v := range own {
		if v == args[i] {
			spare++
		}
	}
	for _, v := range args[:i] {
		if v == args[i] {
			spare--
		}
	}
	return spare > 0 || args[i] == rope.Unknown
}

// generalise is what becomes of a call without fuel, whose arguments are in
// s.args. It is asked with the arguments that have grown left unknown, which is
// known as subgoal abstraction. Seen from below, a notion that grows on the way
// down shrinks, so that question may well have a complete answer.
//
// With "MODE value: ref MODE value", the goal "int value" asks "ref int value",
// and so on without end. But "MODE value" has few answers, and they settle it.
func (s *search) generalise(p *part, known int, q question) result {
	wanted := slices.Clone(s.args)
	for j := range wanted {
		if !passedOn(wanted, j, s.argsOf(s.current())) {
			s.args[j] = rope.Unknown
		}
	}
	id, ready := s.ask(question{q.pattern, q.node, enumerate}, s.args, 0)
	if !ready {
		return suspended
	}
	possible := false
	for a := s.goal(id).first; a != 0; a = s.answers[a].next {
		s.budget.Charge(1)
		compatible, covers := compare(s.values[s.answers[a].args:][:len(wanted)], wanted)
		if covers && s.answers[a].proof != unproved {
			p.progress = provedBy(a)
			return unchanged
		}
		possible = possible || compatible
	}
	if !possible {
		return failed
	}
	s.cutOff()
	p.progress = waiting(known, q.effort)
	return unchanged
}

// compare reports whether an answer has some instance in common with the wanted arguments, and whether it has them all.
func compare(answer, wanted []rope.Value) (compatible, covers bool) {
	covers = true
	for j, v := range answer {
		if v == rope.Unknown || v == wanted[j] {
			continue
		}
		if wanted[j] != rope.Unknown {
			return false, false
		}
		covers = false
	}
	return true, covers
}
