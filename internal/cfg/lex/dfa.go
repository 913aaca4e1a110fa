package lex

import (
	"encoding/binary"
	"regexp/syntax"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxCache bounds the bytes that an automaton keeps. A pattern may have
// exponentially many states; past the bound they are forgotten and built again.
const maxCache = 32 << 20

// threads is a state: where the NFA may stand, in order of priority.
type threads struct {
	before rune
	pcs    []uint32
	first  bool // nothing of the token has been read, so ^ holds
}

// A move is what a state does on a character.
type move struct {
	next     int32      // dead, or 0 if the move is not built yet
	accepted cfg.Symbol // the token that may end before the character, or cfg.End
}

const dead = -1

type wideMove struct {
	state int32
	r     rune
}

type dfa struct {
	*nfa
	states []threads // from 1
	index  map[string]int32
	ascii  [][utf8.RuneSelf]move
	wide   map[wideMove]move // other characters, and -1 for the end of the text
	start  int32             // where no pattern asserts; else 0
	bytes  int
	work   int64 // spent on building, and not yet charged

	round int
	seen  []int // by instruction: the round that last reached it
	stack []uint32
}

func newDFA(n *nfa) *dfa {
	if n == nil {
		return nil
	}
	d := &dfa{nfa: n, seen: make([]int, len(n.code))}
	d.forget()
	return d
}

func (d *dfa) forget() {
	d.states, d.ascii, d.bytes = make([]threads, 1), append(d.ascii[:0], [utf8.RuneSelf]move{}), 0
	d.index, d.wide = map[string]int32{}, map[wideMove]move{}
	if !d.asserts {
		d.start = d.intern(threads{-1, d.starts, true})
	}
}

// match returns the longest token at an offset; end is that offset if there is
// none. It spends a step for each byte that it looks at. Building states is
// charged only once the cache has overflowed, so that the count of an ordinary
// run does not depend on the runs before it.
func (d *dfa) match(text string, at int, budget *limit.Budget) (terminal cfg.Symbol, end int) {
	state := d.start
	if state == 0 {
		before := rune(-1)
		if at > 0 {
			before = rune(text[at-1])
		}
		state = d.intern(threads{d.context(before), d.starts, true})
	}
	i, end := at, at
	for {
		var m move
		size := 1
		if i < len(text) && text[i] < utf8.RuneSelf {
			m = d.ascii[state][text[i]]
		}
		if m.next == 0 {
			if m, size = d.slowMove(state, text[i:], budget); budget.Err() != nil {
				return terminal, end
			}
		}
		if m.accepted != cfg.End {
			terminal, end = m.accepted, i
		}
		if m.next == dead {
			budget.Spend(int64(i-at) + 1)
			return terminal, end
		}
		state, i = m.next, i+size
	}
}

func (d *dfa) slowMove(state int32, rest string, budget *limit.Budget) (m move, size int) {
	r := rune(-1)
	if rest != "" {
		r, size = utf8.DecodeRuneInString(rest)
	}
	if d.bytes > maxCache {
		current := d.states[state]
		budget.Spend(d.work)
		d.work = 0
		d.forget()
		state = d.intern(current)
	}
	return d.move(state, r), size
}

// move returns a move, building it if need be.
func (d *dfa) move(state int32, r rune) move {
	narrow := r >= 0 && r < utf8.RuneSelf
	var m move
	if narrow {
		m = d.ascii[state][r]
	} else {
		m = d.wide[wideMove{state, r}]
	}
	if m.next != 0 {
		return m
	}
	next, accepted := d.step(d.states[state], r)
	if m = (move{dead, accepted}); len(next.pcs) > 0 {
		m.next = d.intern(next)
	}
	if narrow {
		d.ascii[state][r] = m
	} else {
		d.wide[wideMove{state, r}] = m
		d.bytes += 32
	}
	return m
}

func (d *dfa) intern(t threads) int32 {
	key := []byte{byte(t.before), 0}
	if t.first {
		key[1] = 1
	}
	for _, pc := range t.pcs {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	state, ok := d.index[string(key)]
	if !ok {
		state = int32(len(d.states))
		d.index[string(key)] = state
		d.states, d.ascii = append(d.states, t), append(d.ascii, [utf8.RuneSelf]move{})
		d.bytes += 8*utf8.RuneSelf + 8*len(t.pcs)
		d.work += 4 * utf8.RuneSelf
	}
	return state
}

// step runs the threads up to a character and over it; r is -1 at the end of the text.
func (d *dfa) step(from threads, r rune) (next threads, accepted cfg.Symbol) {
	d.round++
	next.before = d.context(r)
	holds := syntax.EmptyOpContext(from.before, r) &^ syntax.EmptyBeginText
	if from.first {
		holds |= syntax.EmptyBeginText
	}
	finished := cfg.End // an ordered pattern that has matched
	for _, start := range from.pcs {
		for d.stack = append(d.stack, start); len(d.stack) > 0; {
			pc := d.stack[len(d.stack)-1]
			d.stack = d.stack[:len(d.stack)-1]
			inst := &d.code[pc]
			if d.seen[pc] == d.round || inst.terminal == finished {
				continue
			}
			d.seen[pc] = d.round
			d.work += 2
			switch inst.Op {
			case syntax.InstFail:
			case syntax.InstAlt, syntax.InstAltMatch:
				d.stack = append(d.stack, inst.Arg, inst.Out)
			case syntax.InstNop, syntax.InstCapture:
				d.stack = append(d.stack, inst.Out)
			case syntax.InstEmptyWidth:
				if syntax.EmptyOp(inst.Arg)&^holds == 0 {
					d.stack = append(d.stack, inst.Out)
				}
			case syntax.InstMatch:
				if accepted == cfg.End {
					accepted = inst.terminal
				}
				if inst.ordered {
					finished = inst.terminal
				}
			default:
				if r >= 0 && inst.MatchRune(r) {
					next.pcs = append(next.pcs, inst.Out)
				}
			}
		}
	}
	return next, accepted
}
