package cfg

import "slices"

// Endless is the length given to what derives no sentence, or only longer ones.
const Endless = 1 << 29

// longestSentence bounds the sentences that are written out: a grammar of n
// productions may have none shorter than 2ⁿ, and nobody reads such a witness.
const longestSentence = 10_000

// Length returns the length of the shortest sentence of a string of symbols. End counts for nothing.
func (r *Reduced) Length(symbols ...Symbol) int {
	length := 0
	for _, s := range symbols {
		if !s.IsTerminal() {
			length += r.length[s.Index()]
		} else if s != End {
			length++
		}
	}
	return min(length, Endless)
}

// ShortestProduction returns the production at the root of a nonterminal's
// shortest sentence, or -1. Following these downwards always ends.
func (r *Reduced) ShortestProduction(s Symbol) int { return int(r.shortest[s.Index()]) }

// Shortest returns the shortest sentence of a string of symbols, if it has one of a usable length.
func (r *Reduced) Shortest(symbols ...Symbol) (sentence []Symbol, ok bool) {
	if r.Length(symbols...) > longestSentence {
		return nil, false
	}
	for stack := slices.Clone(symbols); len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case r.Length(s) == 0:
		case s.IsTerminal():
			sentence = append(sentence, s)
		default:
			stack = append(stack, r.Productions[r.ShortestProduction(s)].Right...)
		}
	}
	slices.Reverse(sentence)
	return sentence, true
}

// findShortest is Knuth's generalisation of Dijkstra's algorithm: a production
// is ready when the lengths of all its nonterminals are known.
func (r *Reduced) findShortest() {
	r.length = slices.Repeat([]int{Endless}, len(r.Nonterminals))
	r.shortest = slices.Repeat([]int32{-1}, len(r.Nonterminals))
	uses := make([][]int32, len(r.Nonterminals))
	unknown := make([]int32, len(r.Productions))
	var ready Queue[int32]
	for i, p := range r.Productions {
		for _, s := range p.Right {
			if !s.IsTerminal() {
				uses[s.Index()] = append(uses[s.Index()], int32(i))
				unknown[i]++
			}
		}
		if unknown[i] == 0 {
			ready.Push(int32(i), len(p.Right))
		}
	}
	for ready.Len() > 0 {
		p, length := ready.Pop()
		left := r.Productions[p].Left.Index()
		if r.shortest[left] >= 0 {
			continue
		}
		r.shortest[left], r.length[left] = p, length
		for _, user := range uses[left] {
			if unknown[user]--; unknown[user] == 0 {
				ready.Push(user, r.Length(r.Productions[user].Right...))
			}
		}
	}
}

// A context is the cheapest place of a nonterminal in a sentence.
type context struct {
	length int
	item   Item // has the nonterminal after its dot
}

func (r *Reduced) findContexts() []context {
	contexts := slices.Repeat([]context{{length: Endless}}, len(r.Nonterminals))
	var queue Queue[Item]
	queue.Push(StartItem, 0)
	for queue.Len() > 0 {
		at, length := queue.Pop()
		s := r.Next(at)
		if contexts[s.Index()].length < Endless || length >= Endless {
			continue
		}
		contexts[s.Index()] = context{length, at}
		for _, p := range r.Alternatives(s) {
			before := length
			for at := r.FirstItem(p); r.Next(at) != Nothing; at++ {
				if !r.Next(at).IsTerminal() {
					queue.Push(at, before+r.RestLength(at+1))
				}
				before += r.Length(r.Next(at))
			}
		}
	}
	return contexts
}

// ContextLength returns the fewest terminals that stand around a nonterminal in a sentence.
func (r *Reduced) ContextLength(s Symbol) int { return r.contexts()[s.Index()].length }

// Context returns the fewest terminals such that the start symbol derives before, s, after.
func (r *Reduced) Context(s Symbol) (before, after []Symbol, ok bool) {
	if r.IsEmpty() || r.ContextLength(s) > longestSentence {
		return nil, nil, false
	}
	for at := r.contexts()[s.Index()].item; at != StartItem; {
		p := r.Productions[r.ProductionOf(at)]
		before = slices.Concat(p.Right[:r.Dot(at)], before)
		after = append(after, r.Rest(at+1)...)
		at = r.contexts()[p.Left.Index()].item
	}
	before, _ = r.Shortest(before...)
	after, _ = r.Shortest(after...)
	return before, after, true
}
