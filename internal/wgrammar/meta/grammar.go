package meta

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Direction is the way in which a protonotion is read.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	Backward
)

// In the metarules as a cfg.Grammar, each byte is a terminal and each metanotion a nonterminal.
// Terminal 0 is cfg.End, so the bytes start at 1.
func terminalOf(b byte) cfg.Symbol          { return cfg.Symbol(b) + 1 }
func byteOf(t cfg.Symbol) byte              { return byte(t - 1) }
func nonterminalOf(m hyper.Meta) cfg.Symbol { return cfg.NonterminalAt(int(m)) }
func metaOf(s cfg.Symbol) hyper.Meta        { return hyper.Meta(s.Index()) }

// marksIn counts a mark at its first byte.
func marksIn(t cfg.Symbol) int {
	if utf8.RuneStart(byteOf(t)) {
		return 1
	}
	return 0
}

// symbolsOf returns a notion as it is read in a direction.
func symbolsOf(n hyper.Notion, dir Direction) []cfg.Symbol {
	var symbols []cfg.Symbol
	for _, item := range n {
		if item.IsVar() {
			symbols = append(symbols, nonterminalOf(item.Meta))
		}
		for i := range len(item.Marks) {
			symbols = append(symbols, terminalOf(item.Marks[i]))
		}
	}
	if dir == Backward {
		slices.Reverse(symbols)
	}
	return symbols
}

// contextFree returns the metarules as a grammar. Its start symbol is a new one
// with an alternative for each metanotion, and production m is that for metanotion m.
func (l *Language) contextFree(dir Direction) *cfg.Grammar {
	g := &cfg.Grammar{Terminals: make([]cfg.Terminal, 1+256), Nonterminals: make([]cfg.Nonterminal, len(l.Metanotions))}
	g.Start = g.AddNonterminal("", diag.Pos{})
	for m := range l.Metanotions {
		g.AddProduction(cfg.Production{Left: g.Start, Right: []cfg.Symbol{nonterminalOf(hyper.Meta(m))}})
	}
	for m, def := range l.Metanotions {
		for _, n := range def.Alternatives {
			g.AddProduction(cfg.Production{Left: nonterminalOf(hyper.Meta(m)), Right: symbolsOf(n, dir)})
		}
	}
	return g
}

// A reading is the metarules as they are read in one direction. Each part is built when it is first needed.
type reading struct {
	grammar func() *cfg.Reduced
	parser  func() *earley.Parser
	dfas    []func() *DFA // by metanotion
}

func (l *Language) newReading(dir Direction) *reading {
	r := &reading{}
	r.grammar = sync.OnceValue(func() *cfg.Reduced { return cfg.Reduce(l.contextFree(dir)) })
	r.parser = sync.OnceValue(func() *earley.Parser { return earley.New(r.grammar()) })
	for m := range l.Metanotions {
		r.dfas = append(r.dfas, sync.OnceValue(func() *DFA { return l.buildDFA(r, hyper.Meta(m)) }))
	}
	return r
}
