package cfg

import (
	"slices"
	"sync"
)

// Reduced is a grammar seen without its useless productions. It is safe for concurrent use.
type Reduced struct {
	*Grammar
	length       []int     // by nonterminal: of its shortest sentence
	shortest     []int32   // by nonterminal: the production at the root of that sentence, or -1
	alternatives [][]int32 // by nonterminal
	items        []item
	firstItem    []Item // by production

	first, follow func() Sets
	contexts      func() []context
	topDown       func() *Reduced
}

// Reduce finds the useful productions, in about linear time.
func Reduce(g *Grammar) *Reduced {
	r := &Reduced{Grammar: g}
	r.length, r.shortest = g.ShortestDerivations(func(Symbol) int { return 1 }, Endless)
	r.findUseful()
	r.numberItems()
	r.first = sync.OnceValue(r.findFirst)
	r.follow = sync.OnceValue(r.findFollow)
	r.contexts = sync.OnceValue(r.findContexts)
	r.topDown = sync.OnceValue(func() *Reduced {
		if g.TopDown == nil {
			return r
		}
		return Reduce(g.TopDown())
	})
	return r
}

// WithLoops returns the grammar as a top-down parser has it, whose lists are not left-recursive.
func (r *Reduced) WithLoops() *Reduced { return r.topDown() }

// IsEmpty reports whether the start symbol derives no sentence.
func (r *Reduced) IsEmpty() bool { return !r.Productive(r.Start) }

// Productive reports whether s derives a sentence.
func (r *Reduced) Productive(s Symbol) bool { return s.IsTerminal() || r.shortest[s.Index()] >= 0 }

// Useful reports whether a production belongs to the reduced grammar.
func (r *Reduced) Useful(production int) bool { return r.firstItem[production] != StartItem }

// Alternatives returns the useful productions of a nonterminal.
func (r *Reduced) Alternatives(s Symbol) []int32 { return r.alternatives[s.Index()] }

// Nullable reports whether s derives the empty sentence.
func (r *Reduced) Nullable(s Symbol) bool { return !s.IsTerminal() && r.length[s.Index()] == 0 }

// findUseful keeps the productions whose members all derive a sentence, and of
// those the ones that the start symbol leads to.
func (r *Reduced) findUseful() {
	isUnproductive := func(s Symbol) bool { return !r.Productive(s) }
	productive := make([][]int32, len(r.Nonterminals))
	for i, p := range r.Productions {
		if !slices.ContainsFunc(p.Right, isUnproductive) {
			productive[p.Left.Index()] = append(productive[p.Left.Index()], int32(i))
		}
	}
	r.alternatives = make([][]int32, len(r.Nonterminals))
	reached := append([]Symbol{r.Start}, r.Entries...)
	for _, root := range reached {
		r.alternatives[root.Index()] = productive[root.Index()]
	}
	for ; len(reached) > 0; reached = reached[1:] {
		for _, p := range r.Alternatives(reached[0]) {
			for _, s := range r.Productions[p].Right {
				if !s.IsTerminal() && r.Alternatives(s) == nil {
					r.alternatives[s.Index()] = productive[s.Index()]
					reached = append(reached, s)
				}
			}
		}
	}
}

// First returns the terminals with which a nonterminal's sentences begin.
func (r *Reduced) First(s Symbol) Set { return r.first().At(s.Index()) }

// Follow returns the terminals that may stand after a nonterminal, End among them.
func (r *Reduced) Follow(s Symbol) Set { return r.follow().At(s.Index()) }

// AddFirst adds to a set the terminals with which the sentences of a string of
// symbols begin, and reports whether one of those sentences is empty.
func (r *Reduced) AddFirst(set Set, symbols []Symbol) (nullable bool) {
	for _, s := range symbols {
		if s.IsTerminal() {
			set.Add(s)
			return false
		}
		set.Include(r.First(s))
		if !r.Nullable(s) {
			return false
		}
	}
	return true
}

// findFirst computes FIRST: a left side begins as each member of its
// productions does, up to the first that is not nullable.
func (r *Reduced) findFirst() Sets {
	first := r.NewSets(len(r.Nonterminals))
	var inclusions []Inclusion
	for left, alternatives := range r.alternatives {
		for _, p := range alternatives {
			for _, s := range r.Productions[p].Right {
				if s.IsTerminal() {
					first.At(left).Add(s)
				} else {
					inclusions = append(inclusions, Inclusion{int32(left), int32(s.Index())})
				}
				if !r.Nullable(s) {
					break
				}
			}
		}
	}
	first.Close(inclusions)
	return first
}

// findFollow computes FOLLOW: a member of a production is followed by FIRST of
// the members after it and, if all those are nullable, by FOLLOW of the left side.
func (r *Reduced) findFollow() Sets {
	follow := r.NewSets(len(r.Nonterminals))
	follow.At(r.Start.Index()).Add(End)
	var inclusions []Inclusion
	after := r.NewSet() // FIRST of the members after the one in hand
	for left, alternatives := range r.alternatives {
		for _, p := range alternatives {
			clear(after)
			right := r.Productions[p].Right
			atEnd := true // those members are all nullable
			for i := len(right) - 1; i >= 0; i-- {
				s := right[i]
				if !s.IsTerminal() {
					follow.At(s.Index()).Include(after)
					if atEnd {
						inclusions = append(inclusions, Inclusion{int32(s.Index()), int32(left)})
					}
				}
				if !r.Nullable(s) {
					clear(after)
					atEnd = false
				}
				r.AddFirst(after, right[i:i+1])
			}
		}
	}
	follow.Close(inclusions)
	return follow
}
