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
	// Expand the rightmost symbol each time, which gives the sentence backwards.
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

// ShortestDerivations returns, for each nonterminal, the length of its shortest
// sentence and the production at the root of that sentence. A terminal counts
// for its weight, and lengths stop growing at most. A nonterminal without a
// sentence has the length most and the production -1.
//
// It is Knuth's generalisation of Dijkstra's algorithm. A production is ready
// when the lengths of all its nonterminals are known, and the shortest ready
// production settles its left side.
func (g *Grammar) ShortestDerivations(weight func(terminal Symbol) int, most int) (lengths []int, roots []int32) {
	lengths = slices.Repeat([]int{most}, len(g.Nonterminals))
	roots = slices.Repeat([]int32{-1}, len(g.Nonterminals))
	uses := make([][]int32, len(g.Nonterminals)) // the productions that each is in, once for each time
	unknown := make([]int32, len(g.Productions)) // how many of its nonterminals are not settled
	known := make([]int, len(g.Productions))     // the length of its other symbols
	var ready Queue[int32]
	for i, p := range g.Productions {
		for _, s := range p.Right {
			if s.IsTerminal() {
				known[i] = min(known[i]+weight(s), most)
			} else {
				uses[s.Index()] = append(uses[s.Index()], int32(i))
				unknown[i]++
			}
		}
		if unknown[i] == 0 {
			ready.Push(int32(i), known[i])
		}
	}
	for ready.Len() > 0 {
		p, length := ready.Pop()
		left := g.Productions[p].Left.Index()
		if roots[left] >= 0 {
			continue
		}
		roots[left] = p
		lengths[left] = length
		for _, user := range uses[left] {
			known[user] = min(known[user]+length, most)
			unknown[user]--
			if unknown[user] == 0 {
				ready.Push(user, known[user])
			}
		}
	}
	return lengths, roots
}

// A context is the cheapest place of a nonterminal in a sentence.
type context struct {
	length int
	item   Item // has the nonterminal after its dot
}

// findContexts is Dijkstra's algorithm from the start symbol downwards. Going
// from a left side to a member of one of its productions costs the shortest
// sentences of the other members.
func (r *Reduced) findContexts() []context {
	contexts := slices.Repeat([]context{{length: Endless}}, len(r.Nonterminals))
	var queue Queue[Item]
	settle := func(s Symbol, c context) {
		if contexts[s.Index()].length < Endless || c.length >= Endless {
			return
		}
		contexts[s.Index()] = c
		for _, p := range r.Alternatives(s) {
			before := c.length
			for at := r.FirstItem(p); r.Next(at) != Nothing; at++ {
				if !r.Next(at).IsTerminal() {
					queue.Push(at, before+r.RestLength(at+1))
				}
				before += r.Length(r.Next(at))
			}
		}
	}
	// An entry counts only for what the start symbol does not lead to.
	for _, root := range append([]Symbol{r.Start}, r.Entries...) {
		settle(root, context{0, StartItem})
		for queue.Len() > 0 {
			at, length := queue.Pop()
			settle(r.Next(at), context{length, at})
		}
	}
	return contexts
}

// ContextLength returns the fewest terminals that stand around a nonterminal in a sentence.
func (r *Reduced) ContextLength(s Symbol) int { return r.contexts()[s.Index()].length }

// ContextRoot returns the start symbol, or else the entry, in whose sentence Context puts a useful nonterminal.
func (r *Reduced) ContextRoot(s Symbol) Symbol {
	for r.ContextLength(s) < Endless && r.contexts()[s.Index()].item != StartItem {
		s = r.Productions[r.ProductionOf(r.contexts()[s.Index()].item)].Left
	}
	return s
}

// Context returns the fewest terminals such that the start symbol derives before, s, after.
func (r *Reduced) Context(s Symbol) (before, after []Symbol, ok bool) {
	if r.IsEmpty() || r.ContextLength(s) > longestSentence {
		return nil, nil, false
	}
	// Climb to the start symbol, and gather the siblings on the way.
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
