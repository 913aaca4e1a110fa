package generate

import (
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// largestStocked bounds the phrases of the stock, in tokens.
const largestStocked = 25

// stock has the phrases of the kept programs that ran to their end, each once whatever its names.
type stock struct {
	phrases      [][]*phrase // by production
	productions  [][]int32   // by nonterminal: those that have some phrase
	declarations []declaration
	has          map[uint64]bool // the hashes of the phrases, and the complements of those of the declarations
	empties      *sync.Map       // from a nonterminal to its empty phrase
}

func newStock(g *source) stock {
	return stock{
		phrases:     make([][]*phrase, len(g.Productions)),
		productions: make([][]int32, len(g.Nonterminals)),
		has:         map[uint64]bool{},
		empties:     &sync.Map{},
	}
}

// add takes in the phrases of a tree, and returns a hash of the tree that ignores its names.
func (s *stock) add(g *source, p *phrase) uint64 {
	if p.isToken() {
		if g.isName(p) {
			return 0
		}
		return probe.Hash(p.text)
	}
	hash := uint64(p.production)
	for _, child := range p.children {
		if child.size > 0 {
			hash = value.Mix(hash, s.add(g, child))
		}
	}
	if p.size <= largestStocked && !s.has[hash] {
		s.has[hash] = true
		if s.phrases[p.production] == nil {
			s.productions[p.symbol.Index()] = append(s.productions[p.symbol.Index()], p.production)
		}
		s.phrases[p.production] = append(s.phrases[p.production], p)
	}
	return hash
}

// pick returns a phrase of a nonterminal, or nil. Each production has the same chance, and short phrases a better one.
func (s *stock) pick(d dice, symbol cfg.Symbol) *phrase {
	productions := s.productions[symbol.Index()]
	if len(productions) == 0 {
		return nil
	}
	return tournament(d, s.phrases[pick(d, productions)], 2, func(p *phrase) int { return p.size })
}

// empty returns the empty phrase of a nonterminal. Its nodes are shared, since there may be exponentially many.
func (s *stock) empty(g *source, symbol cfg.Symbol) *phrase {
	if known, ok := s.empties.Load(symbol); ok {
		return known.(*phrase)
	}
	production := int32(g.ShortestProduction(symbol))
	var children []*phrase
	for _, part := range g.right(production) {
		children = append(children, s.empty(g, part))
	}
	// Whichever goroutine comes first, all get one phrase, since phrases are compared by identity.
	known, _ := s.empties.LoadOrStore(symbol, g.node(production, children))
	return known.(*phrase)
}
