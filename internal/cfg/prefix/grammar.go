// Package prefix recognises any context-free language with a deterministic
// automaton whose states are built when the input first needs them.
//
// A state stands for a prefix of a sentence. It is the kernel of an Earley set,
// with one change: an item does not name the position at which its phrase began,
// but a frame, which lists the items that wait for that phrase. Equal frames are
// one frame, and equal states one state (hash consing), so a move that has been
// worked out once is afterwards a look-up in a table. With
//
//	array -> '[' ws value ']'     value -> ws '1' | array     ws -> ε | ws ' '
//
// a value may begin after each blank of "[    1]". Earley's parser keeps those
// beginnings apart, and takes quadratic time. Here all of them have the frame
// {array -> '[' ws value • ']'}, and each blank after the first leads back to the same state.
//
// Left recursion stays within one frame and right recursion is a tail call, so
// a part of a grammar that does not embed itself has finitely many states: it
// runs as its DFA. At worst, no state comes twice, and the work is Earley's.
//
// That is why this recogniser stands beside package earley. On 1.1 MB of JSON, by the
// grammar of RFC 8259, a run with --tree, which needs Earley's parser, took 6.6 s and
// 1.2 GB. The verdict alone, from this automaton, took 0.5 s and 75 MB.
//
// The automaton builds no trees. [Overlaps] uses it to search for ambiguity, and
// [Contrast] for the differences between two grammars.
package prefix

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/graph"
)

// Grammar is a grammar prepared for its automata. It is safe for concurrent use.
type Grammar struct {
	*cfg.Reduced
	items   []item // by cfg.Item
	symbols []symbol
	// groups are the sets of nonterminals that can begin each other's phrases.
	// They are predicted together, and come after the groups that they predict.
	groups [][]int32
	kinds  func() [][]uint32 // see findKinds
}

// An item is a dotted production.
type item struct {
	next cfg.Symbol
	left cfg.Symbol // cfg.End for a production that is not the grammar's
	rest int32      // the length of the shortest sentence after the dot
	// tail reports right recursion that needs no frame: next is the last symbol,
	// can end with left, and left is not left-recursive.
	tail bool
}

// A symbol is what is known of a nonterminal.
type symbol struct {
	first    cfg.Set
	nullable bool
	isClass  bool // each production is one terminal or one class, so it is read as a terminal is
	group    int32
	// corners are the items at which a phrase can read its first terminal, or seek it in another group.
	corners []cfg.Item
	// recursions are the items of its own group that have read it and, before it, nothing.
	recursions []cfg.Item
}

// Prepare analyses a grammar, in about linear time.
func Prepare(reduced *cfg.Reduced) *Grammar {
	g := &Grammar{Reduced: reduced, symbols: make([]symbol, len(reduced.Nonterminals))}
	begins := make([][]int32, len(g.symbols)) // by nonterminal: those that can begin its phrases
	ends := make([][]int32, len(g.symbols))   // and those that end its productions
	for i := range g.symbols {
		n := cfg.NonterminalAt(i)
		s := symbol{first: g.First(n), nullable: g.Nullable(n)}
		for _, p := range g.Alternatives(n) {
			right := g.Productions[p].Right
			for dot, member := range right {
				s.corners = append(s.corners, g.FirstItem(p)+cfg.Item(dot))
				if !member.IsTerminal() {
					begins[i] = append(begins[i], int32(member.Index()))
				}
				if !g.Nullable(member) {
					break
				}
			}
			if len(right) > 0 && !right[len(right)-1].IsTerminal() {
				ends[i] = append(ends[i], int32(right[len(right)-1].Index()))
			}
		}
		g.symbols[i] = s
	}
	g.findLeftRecursion(begins)
	g.findClasses()
	g.describeItems(ends)
	g.kinds = sync.OnceValue(g.findKinds)
	return g
}

// findLeftRecursion forms the groups, and turns the corners that stay within one into recursions.
func (g *Grammar) findLeftRecursion(begins [][]int32) {
	g.groups = graph.Components(begins)
	for group, members := range g.groups {
		for _, member := range members {
			g.symbols[member].group = int32(group)
		}
	}
	for i := range g.symbols {
		s := &g.symbols[i]
		var outward []cfg.Item
		for _, corner := range s.corners {
			next := g.Next(corner)
			if next.IsTerminal() || g.symbols[next.Index()].group != s.group {
				outward = append(outward, corner)
				continue
			}
			sought := &g.symbols[next.Index()]
			sought.recursions = append(sought.recursions, corner+1)
		}
		s.corners = outward
	}
}

// findClasses marks the nonterminals whose phrases are single terminals. A group comes after those in its productions.
func (g *Grammar) findClasses() {
	for _, members := range g.groups {
		isOther := func(p int32) bool {
			right := g.Productions[p].Right
			return len(right) != 1 || !right[0].IsTerminal() && !g.symbols[right[0].Index()].isClass
		}
		if len(members) == 1 {
			g.symbols[members[0]].isClass = !slices.ContainsFunc(g.Alternatives(cfg.NonterminalAt(int(members[0]))), isOther)
		}
	}
}

// describeItems fills the table of items. Ends has the last nonterminals of each one's productions.
func (g *Grammar) describeItems(ends [][]int32) {
	cycle := make([]int, len(g.symbols)) // nonterminals that can end each other's phrases share a number
	for number, members := range graph.Components(ends) {
		for _, member := range members {
			cycle[member] = number
		}
	}
	for i := range cfg.Item(g.Items()) {
		it := item{next: g.Next(i), left: cfg.End, rest: int32(g.RestLength(i))}
		if p := g.ProductionOf(i); p >= 0 {
			it.left = g.Productions[p].Left
			it.tail = !it.next.IsTerminal() && g.Next(i+1) == cfg.Nothing &&
				cycle[it.next.Index()] == cycle[it.left.Index()] && len(g.symbols[it.left.Index()].recursions) == 0
		}
		g.items = append(g.items, it)
	}
	g.items = slices.Clip(g.items) // an automaton that adds items must copy them
}
