package lex

import (
	"regexp/syntax"

	"github.com/langspec/langspec/internal/cfg"
)

// An nfa is the Thompson automata of some tokens side by side, in order of priority.
type nfa struct {
	code     []instruction
	starts   []thread
	asserts  bool // some pattern has an assertion that looks at the text around it, such as \b
	lastLazy lazyID
}

// An instruction is a state of the NFA, with the token whose pattern it belongs to.
type instruction struct {
	syntax.Inst
	terminal cfg.Symbol
}

// A lazyID numbers the lazy repetitions of an NFA from 1.
type lazyID uint32

// A thread is one way through a pattern, as far as the text has been read.
type thread struct {
	pc   uint32
	lazy lazyID // the first lazy repetition that it has met, or 0
}

// addLiteral adds a token with one spelling.
func (n *nfa) addLiteral(terminal cfg.Symbol, text string, anyCase bool) {
	re := &syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune(text)}
	if anyCase {
		re.Flags = syntax.FoldCase
	}
	n.add(terminal, re)
}

// addPattern adds a token whose pattern has passed [CheckPattern].
func (n *nfa) addPattern(terminal cfg.Symbol, pattern string) {
	if re, err := syntax.Parse(pattern, syntax.Perl); err == nil {
		n.add(terminal, re)
	}
}

// add compiles an expression and appends its instructions, with their addresses moved.
func (n *nfa) add(terminal cfg.Symbol, re *syntax.Regexp) {
	program, _ := syntax.Compile(n.markLazy(re).Simplify()) // it has no way to fail
	base := uint32(len(n.code))
	n.starts = append(n.starts, thread{pc: base + uint32(program.Start)})
	for _, inst := range program.Inst {
		inst.Out += base
		switch inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			inst.Arg += base
		case syntax.InstEmptyWidth:
			n.asserts = n.asserts || inst.Arg != uint32(syntax.EmptyBeginText)
		}
		n.code = append(n.code, instruction{inst, terminal})
	}
}

// markLazy returns a copy of an expression in which the capturing groups are
// exactly the lazy repetitions, each with its lazyID as its number. A compiled
// program does not say which of its branches are lazy, but it keeps the groups.
func (n *nfa) markLazy(re *syntax.Regexp) *syntax.Regexp {
	if re.Op == syntax.OpCapture {
		return n.markLazy(re.Sub[0])
	}
	marked := *re
	marked.Sub = make([]*syntax.Regexp, len(re.Sub))
	for i, sub := range re.Sub {
		marked.Sub[i] = n.markLazy(sub)
	}
	if !isLazy(re) {
		return &marked
	}
	n.lastLazy++
	return &syntax.Regexp{Op: syntax.OpCapture, Cap: int(n.lastLazy), Sub: []*syntax.Regexp{&marked}}
}

// isLazy reports whether an expression is a repetition that has a choice and prefers fewer turns.
func isLazy(re *syntax.Regexp) bool {
	hasChoice := re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest ||
		re.Op == syntax.OpRepeat && re.Min != re.Max
	return hasChoice && re.Flags&syntax.NonGreedy != 0
}

// lazyID returns the repetition that a capture instruction opens or closes.
func (i *instruction) lazyID() lazyID { return lazyID(i.Arg / 2) }

// noRune stands for the character before the start of a text, or after its end.
const noRune rune = -1

// context reduces the character before a place to what assertions can tell apart.
func (n *nfa) context(before rune) rune {
	switch {
	case !n.asserts || before == noRune:
		return noRune
	case before == '\n':
		return '\n'
	case syntax.IsWordChar(before):
		return 'a'
	}
	return ' '
}

// A threadSet is where the NFA may stand. It is a state of the DFA.
type threadSet struct {
	threads []thread // in RE2's order of preference
	before  rune     // the context of the last character
	first   bool     // nothing of the token has been read, so ^ holds
}

// initial returns the threads at the start of a token that follows a character.
func (n *nfa) initial(before rune) threadSet {
	return threadSet{threads: n.starts, before: n.context(before), first: true}
}

// A simulator runs an NFA one character at a time, as Pike's machine does.
type simulator struct {
	*nfa
	round      int
	reached    []int           // by instruction: the last round in which a thread with no lazyID came to it
	lazyThread map[thread]bool // the other threads of this round
	matched    []int           // by lazyID: the last round in which one of its threads matched
	stack      []thread
	work       int // the steps of all rounds
}

func newSimulator(n *nfa) simulator {
	return simulator{nfa: n, reached: make([]int, len(n.code)), lazyThread: map[thread]bool{}, matched: make([]int, n.lastLazy+1)}
}

// step runs the threads up to a character and over it. It also returns the
// first token that may end before that character, or cfg.End.
//
// For the longest match, a thread goes on after another has matched. Laziness
// is the one exception: a match ends the less preferred threads that have met
// the same lazy repetition. So in `".*?"|"a"b` on the text "a"b, the match of
// "a" ends the thread that stayed in .*?, and the second alternative goes on.
func (s *simulator) step(from threadSet, r rune) (next threadSet, accepted cfg.Symbol) {
	s.round++
	clear(s.lazyThread)
	next.before = s.context(r)
	// The assertions that hold here. ^ is the start of the token, and not of the text.
	holds := syntax.EmptyOpContext(from.before, r) &^ syntax.EmptyBeginText
	if from.first {
		holds |= syntax.EmptyBeginText
	}
	for _, start := range from.threads {
		// Follow the empty moves depth first, the preferred branch before the other.
		s.stack = append(s.stack, start)
		for len(s.stack) > 0 {
			t := s.stack[len(s.stack)-1]
			s.stack = s.stack[:len(s.stack)-1]
			if !s.admit(t) {
				continue
			}
			s.work += 2
			inst := &s.code[t.pc]
			onward := thread{inst.Out, t.lazy}
			switch inst.Op {
			case syntax.InstFail:
			case syntax.InstAlt, syntax.InstAltMatch:
				s.stack = append(s.stack, thread{inst.Arg, t.lazy}, onward)
			case syntax.InstNop:
				s.stack = append(s.stack, onward)
			case syntax.InstCapture: // a mark of markLazy
				if onward.lazy == 0 {
					onward.lazy = inst.lazyID()
				}
				s.stack = append(s.stack, onward)
			case syntax.InstEmptyWidth:
				if syntax.EmptyOp(inst.Arg)&^holds == 0 {
					s.stack = append(s.stack, onward)
				}
			case syntax.InstMatch:
				if accepted == cfg.End {
					accepted = inst.terminal
				}
				s.matched[t.lazy] = s.round // admit refuses the later threads of this repetition
			default: // it reads a character
				if r != noRune && inst.MatchRune(r) {
					next.threads = append(next.threads, onward)
				}
			}
		}
	}
	return next, accepted
}

// admit notes a thread, and reports whether it is new in this round and no lazy match has ended it.
func (s *simulator) admit(t thread) bool {
	if t.lazy == 0 {
		isNew := s.reached[t.pc] != s.round
		s.reached[t.pc] = s.round
		return isNew
	}
	if s.matched[t.lazy] == s.round || s.lazyThread[t] {
		return false
	}
	s.lazyThread[t] = true
	return true
}
