package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// byMeaning is the clause of a goal that is decided without its rules.
var byMeaning = &clause{}

// decideByMeaning answers a goal by what its predicate is assumed to mean, if that applies.
func (s *search) decideByMeaning(g *goal) bool {
	which := slices.IndexFunc(g.pattern.meanings, func(m meaning) bool { return allHold(m.guards, g.args) })
	if which < 0 || g.isPhrase() {
		return false
	}
	m := g.pattern.meanings[which]
	s.assume(m.claim)
	a, b := s.store.Value(withArgs(m.operands[0], g.args)), s.store.Value(withArgs(m.operands[1], g.args))
	at := s.newAttempt(g, byMeaning)
	switch m.claim {
	case hyper.Equal:
		at.equate(a, b)
	case hyper.SameSet:
		// If the first list is unknown, it takes the members of the second in one order, which stands for all.
		// The second waits to be given its own order, since the rules that give it may depend on that.
		if b.Open {
			at.open = true
		} else {
			at.equate(s.store.SetOf(a), s.store.SetOf(b))
		}
	default:
		switch s.compare(m.claim, &at.env, a, b) {
		case unify.Never:
			return true
		case unify.Sometimes:
			if s.tryParts(at, m.claim, a, b) {
				return true
			}
			at.open = true
		}
	}
	s.run(at)
	return true
}

// longestSearched bounds, in words, a value whose parts are all tried.
const longestSearched = 32

// tryParts solves "whole begins with part" or "whole contains part" for the variables of
// the part, by trying each stretch of the whole. It reports false unless that is known and short.
func (s *search) tryParts(at *attempt, claim hyper.Claim, whole, part *unify.Value) bool {
	words := whole.Items
	isKnown := len(words) <= longestSearched && !slices.ContainsFunc(words, func(it unify.Item) bool { return !it.IsWord() })
	if claim != hyper.Prefix && claim != hyper.Infix || !isKnown || part.Frozen > 0 {
		return false
	}
	for from := 0; from == 0 || claim == hyper.Infix && from < len(words); from++ {
		for to := from; to <= len(words); to++ {
			variant := at.clone()
			variant.equate(part, s.store.Value(words[from:to]))
			s.run(variant)
		}
	}
	return true
}

// compare decides a meaning that gives no variable a value.
func (s *search) compare(claim hyper.Claim, env *unify.Env, a, b *unify.Value) unify.Truth {
	if claim == hyper.Differ && a == b {
		return unify.Never
	}
	if len(s.store.UnsortedSets(a.Items))+len(s.store.UnsortedSets(b.Items)) > 0 {
		return unify.Sometimes
	}
	switch claim {
	case hyper.Differ:
		if len(s.store.Unify(env, a, b, 1)) == 0 {
			return unify.Always
		}
		return unify.Sometimes
	case hyper.Prefix:
		return s.store.HasPrefix(a, b)
	case hyper.NoPrefix:
		return s.store.HasPrefix(a, b).Not()
	case hyper.Infix:
		return s.store.HasInfix(a, b)
	}
	return s.store.HasInfix(a, b).Not()
}
