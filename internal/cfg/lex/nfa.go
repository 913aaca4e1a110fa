package lex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// maxInstructions bounds one compiled pattern. Counted repetition multiplies
// its size, and real patterns need a few hundred.
const maxInstructions = 20_000

// An nfa is the programs of all tokens side by side, in order of priority.
type nfa struct {
	code    []instruction
	starts  []uint32
	asserts bool // some pattern looks at the character before it
}

type instruction struct {
	syntax.Inst
	terminal cfg.Symbol
	ordered  bool // its pattern is not greedy: a match ends the threads after it
}

// CheckPattern says what is wrong with an RE2 pattern, if anything, and whether it matches the empty text.
func CheckPattern(pattern string) (matchesEmpty bool, err error) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if bad := (*syntax.Error)(nil); errors.As(err, &bad) {
		return false, fmt.Errorf("%s: %.60s", bad.Code, bad.Expr)
	}
	var n nfa
	if n.add(Stray, re); len(n.code) > maxInstructions {
		return false, fmt.Errorf("it is over the limit on the size of a pattern (%d instructions)", maxInstructions)
	}
	_, accepted := newDFA(&n).step(threads{-1, n.starts, true}, -1)
	return accepted != cfg.End, nil
}

func (n *nfa) addPattern(terminal cfg.Symbol, pattern string) {
	if re, err := syntax.Parse(pattern, syntax.Perl); err == nil {
		n.add(terminal, re)
	}
}

func (n *nfa) add(terminal cfg.Symbol, re *syntax.Regexp) {
	program, _ := syntax.Compile(re.Simplify()) // it has no way to fail
	base, ordered := uint32(len(n.code)), hasNonGreedy(re)
	n.starts = append(n.starts, base+uint32(program.Start))
	for _, inst := range program.Inst {
		inst.Out += base
		switch inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			inst.Arg += base
		case syntax.InstEmptyWidth:
			n.asserts = n.asserts || inst.Arg != uint32(syntax.EmptyBeginText)
		}
		n.code = append(n.code, instruction{inst, terminal, ordered})
	}
}

func hasNonGreedy(re *syntax.Regexp) bool {
	repeats := re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest || re.Op == syntax.OpRepeat
	return repeats && re.Flags&syntax.NonGreedy != 0 || slices.ContainsFunc(re.Sub, hasNonGreedy)
}

// context reduces the character before a place, or -1, to what assertions can tell apart.
func (n *nfa) context(before rune) rune {
	switch {
	case !n.asserts || before < 0:
		return -1
	case before == '\n':
		return '\n'
	case syntax.IsWordChar(before):
		return 'a'
	}
	return ' '
}
