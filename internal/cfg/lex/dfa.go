package lex

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
)

// maxWideMoves bounds the moves on characters outside ASCII that are kept.
const maxWideMoves = 1 << 19

// A stateID is an index into the states of a dfa, or one of the constants below.
type stateID int32

const (
	unbuilt stateID = 0
	dead    stateID = -1
)

// A move is what a state does on a character.
type move struct {
	next     stateID
	accepted cfg.Symbol // the token that may end before the character, or cfg.End
}

type wideMove struct {
	from stateID
	r    rune
}

// A row is what the inner loop of a Matcher needs of a state.
type row struct {
	moves [utf8.RuneSelf]move
	epoch int // the last epoch of the Matcher in which the state was entered
}

// A dfa is a lazy DFA, as in RE2: a cache of the steps of a simulator.
//
// It cannot be built by the subset construction of package regular, which makes
// every state at once: [ab]*a[ab]{20} has two million, and a text visits few.
// Its states are also ordered lists and not sets, because of lazy repetitions.
type dfa struct {
	simulator
	states []threadSet
	rows   []row // parallel to states
	index  map[string]stateID
	wide   map[wideMove]move // on other characters than ASCII, and on noRune
	bytes  int               // of all states
	key    []byte

	// The start states: after noRune, and after each byte.
	startOfText stateID
	startAfter  [256]stateID
	// narrowed has the start states from which the threads of one terminal are taken out.
	narrowed map[narrowing]stateID
}

type narrowing struct {
	start  stateID
	barred cfg.Symbol
}

func newDFA(n *nfa) *dfa {
	d := &dfa{simulator: newSimulator(n)}
	d.forget()
	return d
}

// forget empties the cache. No stateID from before means anything afterwards.
func (d *dfa) forget() {
	d.states = make([]threadSet, 1)
	d.rows = append(d.rows[:0], row{})
	d.index = map[string]stateID{}
	d.wide = map[wideMove]move{}
	d.narrowed = map[narrowing]stateID{}
	d.bytes = 0
	d.startOfText = d.intern(d.initial(noRune))
	clear(d.startAfter[:])
}

// start returns the state in which a token begins at an offset.
func (d *dfa) start(text string, at int) stateID {
	if !d.asserts || at == 0 {
		return d.startOfText
	}
	return d.startBehind(text[at-1])
}

func (d *dfa) startBehind(before byte) stateID {
	if d.startAfter[before] == unbuilt {
		d.startAfter[before] = d.intern(d.initial(rune(before)))
	}
	return d.startAfter[before]
}

// startWithout is start for a token that may not be of some terminals.
func (d *dfa) startWithout(text string, at int, barred []cfg.Symbol) stateID {
	state := d.start(text, at)
	for _, terminal := range barred {
		state = d.without(state, terminal)
	}
	return state
}

// without returns a start state like another, but from which a terminal cannot be read.
func (d *dfa) without(start stateID, barred cfg.Symbol) stateID {
	state, known := d.narrowed[narrowing{start, barred}]
	if !known {
		set := d.states[start]
		set.threads = slices.DeleteFunc(slices.Clone(set.threads), func(t thread) bool { return d.code[t.pc].terminal == barred })
		state = d.intern(set)
		d.narrowed[narrowing{start, barred}] = state
	}
	return state
}

// move returns a move, building it if need be.
func (d *dfa) move(from stateID, r rune) move {
	if r != noRune && r < utf8.RuneSelf {
		if d.rows[from].moves[r].next == unbuilt {
			built := d.build(from, r) // this may move the rows
			d.rows[from].moves[r] = built
		}
		return d.rows[from].moves[r]
	}
	m, known := d.wide[wideMove{from, r}]
	if !known {
		if len(d.wide) >= maxWideMoves {
			clear(d.wide)
		}
		m = d.build(from, r)
		d.wide[wideMove{from, r}] = m
	}
	return m
}

func (d *dfa) build(from stateID, r rune) move {
	next, accepted := d.step(d.states[from], r)
	if len(next.threads) == 0 {
		return move{dead, accepted}
	}
	return move{d.intern(next), accepted}
}

// intern returns the state of some threads, which is new if no state has them yet.
func (d *dfa) intern(set threadSet) stateID {
	d.key = append(d.key[:0], byte(set.before), 0)
	if set.first {
		d.key[1] = 1
	}
	for _, t := range set.threads {
		d.key = binary.AppendUvarint(d.key, uint64(t.pc))
		d.key = binary.AppendUvarint(d.key, uint64(t.lazy))
	}
	state, known := d.index[string(d.key)]
	if !known {
		state = stateID(len(d.states))
		d.index[string(d.key)] = state
		d.states = append(d.states, set)
		d.rows = append(d.rows, row{})
		d.bytes += d.size(state)
	}
	return state
}

// size estimates the bytes that a state takes.
func (d *dfa) size(state stateID) int { return 8*utf8.RuneSelf + 12*len(d.states[state].threads) }

// cost estimates the steps that it takes to build a state.
func (d *dfa) cost(state stateID) int64 {
	return int64(4*utf8.RuneSelf + 4*len(d.states[state].threads) + len(d.code)/4)
}
