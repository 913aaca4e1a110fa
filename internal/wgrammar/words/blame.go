package words

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// A blame is a member that does not hold, and the phrase that is to answer for it.
type blame struct {
	question // with the arguments that the member had
	member   *hyper.Member
	goal     *goal // that was asked in its place
	phrase   earley.Node
	reach    earley.Node // the last phrase beside it that was proved, or Nowhere

	// sound reports that the phrase has some mode, say, and only not the one that is wanted.
	sound bool
	// contested reports that the member has failed with other arguments too, so that no one of them is the cause.
	contested bool
}

// accuse records that a member has no answers.
func (s *search) accuse(at *attempt, i int, callee *goal) {
	if at.mismatch && at.goal.isPhrase() {
		return
	}
	m, call := &at.members[i], &at.clause.calls[i]
	b := &blame{question: question{call.pattern, m.node, m.args}, member: call.member, goal: callee, phrase: m.node}
	switch {
	case !at.goal.isPhrase():
	case !callee.isPhrase():
		b.phrase = subject(at, i)
	case s.tellsMore(callee):
		deeper := *callee.blame
		b = &deeper
	}
	if callee.sound && s.Width(callee.node) == s.Width(at.goal.node) {
		at.goal.sound = true
	}
	b.sound = b.sound || (callee.sound || at.sound) && s.Width(b.phrase) == s.Width(at.goal.node)
	b.reach = s.reach(at)
	s.blameOn(at.goal, b)
}

// reach returns the last phrase that an attempt has proved, other than a symbol.
func (s *search) reach(at *attempt) earley.Node {
	for i, m := range slices.Backward(at.members) {
		if m.proved && m.node != parse.Nowhere && !at.clause.calls[i].pattern.lexical {
			return m.node
		}
	}
	return parse.Nowhere
}

// accuseFinding records that an equation has no solution, if it is what some phrase has found out about its context.
func (s *search) accuseFinding(at *attempt, e equation) {
	if g := e.origin; g != nil {
		s.blameOn(at.goal, &blame{question: g.question, member: g.pattern.member, goal: g, phrase: g.node})
	}
}

// tellsMore reports whether what a refuted phrase blames is a better reason than
// the phrase itself. A predicate or a shorter phrase is. The same text under another
// notion is not, unless a hint makes that notion a landmark, as "strong MODE unit" is.
func (s *search) tellsMore(callee *goal) bool {
	deeper := callee.blame
	switch {
	case deeper == nil || deeper.contested:
		return false
	case !deeper.isPhrase() || s.Width(deeper.phrase) < s.Width(callee.node):
		return true
	}
	return len(deeper.pattern.waits) > 0 && len(callee.pattern.waits) == 0
}

// blameOn offers a goal a reason for its failure. A predicate keeps its last. A
// phrase keeps the one that lies furthest on in the program, as the likeliest to be the mistake.
func (s *search) blameOn(g *goal, b *blame) {
	old := g.blame
	switch {
	case old == nil || !g.isPhrase():
		g.blame = b
	case s.passes(b, old):
		g.blame = b
	case s.passes(old, b):
	case s.Likelier(b.phrase, old.phrase, false, false):
		g.blame = b
	case s.Likelier(old.phrase, b.phrase, false, false):
	case b.pattern == old.pattern && b.isPhrase() && !slices.Equal(b.args, old.args):
		old.contested = true
	case b.weight() > old.weight():
		g.blame = b
	}
}

// passes reports whether the attempt that has one reason proved the very text that another reason finds fault with.
// In "z OF p", it is the missing field that is wrong, and not that p is no row of structures.
func (s *search) passes(b, other *blame) bool {
	if b.reach == parse.Nowhere || other.phrase == parse.Nowhere {
		return false
	}
	from, to := s.Forest.Span(b.reach)
	otherFrom, otherTo := s.Forest.Span(other.phrase)
	ownFrom, _ := s.Forest.Span(b.phrase)
	return ownFrom < from && from <= otherFrom && otherTo <= to
}

// weight orders the reasons for one phrase. An identifier that has the wrong mode is not
// to be blamed for being no label; and of two look-ups that fail, the more general says more.
func (b *blame) weight() (weight int) {
	const isGeneral, isPredicate, isSound = 1, 2, 4
	if b.sound {
		weight += isSound
	}
	if !b.isPhrase() {
		weight += isPredicate
	}
	if slices.ContainsFunc(b.args, func(v *unify.Value) bool { return v.Open }) {
		weight += isGeneral
	}
	return weight
}

// subject returns the phrase that a predicate speaks of: the last member whose
// variables are all the predicate's, and the most of them; or else the whole.
func subject(at *attempt, predicate int) earley.Node {
	own := slices.Concat(at.clause.calls[predicate].args...)
	best, most := at.goal.node, 1
	for i, call := range at.clause.calls {
		variables := slices.DeleteFunc(slices.Concat(call.args...), unify.Item.IsWord)
		foreign := func(it unify.Item) bool { return !slices.Contains(own, it) }
		if node := at.members[i].node; node != parse.Nowhere && len(variables) >= most && !slices.ContainsFunc(variables, foreign) {
			best = node
			most = len(variables)
		}
	}
	return best
}
