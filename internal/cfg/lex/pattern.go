package lex

import (
	"errors"
	"fmt"
	"regexp/syntax"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// maxInstructions bounds one compiled pattern of a grammar. Counted repetition
// multiplies its size, and real patterns need a few hundred.
const maxInstructions = 20_000

// Pattern is one RE2 pattern that matches just as it would in a [Lexer]. It is
// for callers who choose among the matches themselves, and is safe for concurrent use.
type Pattern struct {
	automaton automaton
}

// Compile returns a pattern, or says why RE2 cannot read it.
func Compile(pattern string) (*Pattern, error) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, fmt.Errorf("%s: %.60s", bad.Code, bad.Expr)
	}
	p := &Pattern{}
	p.automaton.add(Stray, re)
	return p, nil
}

// Open returns a Matcher for a text. It charges the budget, so it must be used
// under [limit.Catch]. The caller should close it.
func (p *Pattern) Open(text string, budget *limit.Budget) *Matcher {
	return p.automaton.open(text, budget)
}

// NeedsCR reports that the pattern matches some text with a carriage return, and no token without one.
func (p *Pattern) NeedsCR() bool {
	n := &p.automaton.nfa
	isOnlyCR := func(inst *instruction) bool {
		return len(inst.Rune) > 0 && inst.Rune[0] == '\r' && inst.Rune[len(inst.Rune)-1] == '\r'
	}
	return !n.canMatch(isOnlyCR) && n.canMatch(func(*instruction) bool { return false })
}

// canMatch reports whether some path reads a character or more and comes to a
// match, without a barred instruction. It takes every assertion to hold.
func (n *nfa) canMatch(barred func(*instruction) bool) bool {
	type place struct {
		pc      uint32
		hasRead bool
	}
	seen := map[place]bool{}
	for queue := []place{{pc: n.starts[0].pc}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		inst := &n.code[at.pc]
		if seen[at] || barred(inst) {
			continue
		}
		seen[at] = true
		switch inst.Op {
		case syntax.InstFail:
		case syntax.InstMatch:
			if at.hasRead {
				return true
			}
		case syntax.InstAlt, syntax.InstAltMatch:
			queue = append(queue, place{inst.Out, at.hasRead}, place{inst.Arg, at.hasRead})
		default:
			queue = append(queue, place{inst.Out, at.hasRead || len(inst.Rune) > 0})
		}
	}
	return false
}

// CheckPattern says what is wrong with a pattern of a grammar, if anything, and whether it matches the empty text.
func CheckPattern(pattern string) (matchesEmpty bool, err error) {
	p, err := Compile(pattern)
	if err != nil {
		return false, err
	}
	n := &p.automaton.nfa
	size := 0
	for _, inst := range n.code {
		if inst.Op != syntax.InstCapture { // those are the marks of markLazy
			size++
		}
	}
	if size > maxInstructions {
		return false, fmt.Errorf("it is over the limit on the size of a pattern (%d instructions)", maxInstructions)
	}
	s := newSimulator(n)
	_, accepted := s.step(n.initial(noRune), noRune)
	return accepted != cfg.End, nil
}
