package meta

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Past these sizes a metanotion gets the coarse automaton, and the recognizer
// does the rest. The largest of ALGOL 68 needs a tenth of each.
const (
	maxNFAStates  = 1 << 20
	maxNFAMoves   = 1 << 24
	maxDFAStates  = 1 << 16
	maxSubsetWork = 1 << 24
	maxDepth      = 256 // of metanotions in one another
)

// DFA returns the minimal automaton of a metanotion, or of a superset. It is
// built within fixed limits of its own, so it is the same whoever asks first.
func (l *Language) DFA(m hyper.Meta, dir Direction) *DFA { return l.readings[dir].dfas[m]() }

// buildDFA makes the NFA of a metanotion deterministic and minimal, or else falls back on the coarse automaton.
func (l *Language) buildDFA(r *reading, root hyper.Meta) *DFA {
	if l.Info[root].depth > maxDepth {
		return r.coarseDFA(root, 0)
	}
	a := nfaBuilder{reading: r, exact: !l.Info[root].embeds}
	tooLarge := limit.Catch(func() { a.build(root, l.components[l.Info[root].component]) })
	if tooLarge != nil {
		return r.coarseDFA(root, maxNFAStates)
	}
	var subsets *regular.Automaton
	budget := limit.Work{}.Budget(maxSubsetWork)
	tooLarge = limit.Catch(func() { subsets = regular.Determinise(&a.Automaton, maxDFAStates, budget) })
	work := maxSubsetWork - int(budget.Left())
	if tooLarge != nil {
		return r.coarseDFA(root, work)
	}
	d := overBytes(regular.Minimise(subsets), a.exact)
	d.Work = work
	return d
}

// overBytes returns a deterministic automaton in the form that callers run.
func overBytes(a *regular.Automaton, exact bool) *DFA {
	edges := make([][]Edge, len(a.States))
	accepting := make([]bool, len(a.States))
	for i, state := range a.States {
		accepting[i] = state.Final
		edges[i] = make([]Edge, len(state.Moves))
		for j, m := range state.Moves {
			edges[i][j] = Edge{byteOf(m.Terminal), m.To}
		}
	}
	return newDFA(edges, accepting, exact)
}

// An nfaBuilder makes the NFA of one metanotion.
type nfaBuilder struct {
	*reading
	regular.Automaton
	exact  bool // the NFA accepts only values
	copied int  // the moves taken from other automata
}

// A box is the two states between which the values of a metanotion are read.
type box struct{ entry, exit int32 }

// build makes a recursive transition network without a stack, which is
// Nederhof's regular approximation. Each metanotion of the root's component has
// one box, so a recursive use forgets where to return. That loses nothing unless
// a metanotion embeds itself: "N :: a N b; c" comes to accept a*cb*. A metanotion
// of a lower component is a copy of its own DFA.
func (a *nfaBuilder) build(root hyper.Meta, component []hyper.Meta) {
	g := a.grammar()
	start := a.addState()
	boxes := map[cfg.Symbol]box{}
	for _, m := range component {
		boxes[nonterminalOf(m)] = box{entry: a.addState(), exit: a.addState()}
	}
	a.addMove(start, regular.Empty, boxes[nonterminalOf(root)].entry)
	a.States[boxes[nonterminalOf(root)].exit].Final = true

	// Each alternative is a path from the entry of its metanotion to the exit.
	for _, m := range component {
		own := boxes[nonterminalOf(m)]
		for _, p := range g.Alternatives(nonterminalOf(m)) {
			state := a.addState()
			a.addMove(own.entry, regular.Empty, state)
			for _, symbol := range g.Productions[p].Right {
				next := a.addState()
				switch used, recursive := boxes[symbol]; {
				case recursive:
					a.addMove(state, regular.Empty, used.entry)
					a.addMove(used.exit, regular.Empty, next)
				case symbol.IsTerminal():
					a.addMove(state, symbol, next)
				default:
					a.addCopy(state, a.dfas[metaOf(symbol)](), next)
				}
				state = next
			}
			a.addMove(state, regular.Empty, own.exit)
		}
	}
}

// addState aborts if the NFA has grown too large.
func (a *nfaBuilder) addState() int32 {
	if len(a.States) >= maxNFAStates || a.copied > maxNFAMoves {
		limit.Abort(limit.Reached("the size of an NFA", maxNFAStates, "states"))
	}
	a.States = append(a.States, regular.State{})
	return int32(len(a.States) - 1)
}

func (a *nfaBuilder) addMove(from int32, terminal cfg.Symbol, to int32) {
	a.States[from].Moves = append(a.States[from].Moves, regular.Move{Terminal: terminal, To: to})
}

// addCopy puts a copy of a DFA between two states.
func (a *nfaBuilder) addCopy(from int32, d *DFA, to int32) {
	base := int32(len(a.States))
	a.addMove(from, regular.Empty, base)
	for i, edges := range d.Edges {
		state := a.addState()
		a.States[state].Moves = make([]regular.Move, 0, len(edges)+1)
		for _, e := range edges {
			a.addMove(state, terminalOf(e.Byte), base+e.To)
		}
		if d.Accepting[i] {
			a.addMove(state, regular.Empty, to)
		}
		a.copied += len(edges)
	}
	a.exact = a.exact && d.Exact
}

// coarseDFA accepts every string of the bytes that values of a metanotion are
// made of. Its Work includes what was spent in vain on a better automaton.
func (r *reading) coarseDFA(root hyper.Meta, spent int) *DFA {
	g := r.grammar()
	var loops []Edge
	seen := map[cfg.Symbol]bool{nonterminalOf(root): true}
	for queue := []cfg.Symbol{nonterminalOf(root)}; len(queue) > 0; queue = queue[1:] {
		for _, p := range g.Alternatives(queue[0]) {
			for _, symbol := range g.Productions[p].Right {
				switch {
				case seen[symbol]:
				case symbol.IsTerminal():
					loops = append(loops, Edge{Byte: byteOf(symbol)})
				default:
					queue = append(queue, symbol)
				}
				seen[symbol] = true
			}
		}
	}
	d := newDFA([][]Edge{loops}, []bool{true}, false)
	d.Work = spent + 4*len(seen)
	return d
}
