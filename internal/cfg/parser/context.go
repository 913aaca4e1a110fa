package parser

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
)

// NewContext returns what tells a contextual lexer which terminals can come next.
// As in Parse, the table answers until it meets a conflict, and then the general parser.
// It charges the budget, so it must be used under [limit.Catch].
func (p *Parser) NewContext(budget *limit.Budget) lex.Context {
	c := &context{parser: p, budget: budget}
	if t := p.table(); t != nil {
		c.follower = &tableFollower{table: t, budget: budget, stack: []entry{{row: t.start}}}
	} else {
		c.follower = newGeneralFollower(p.preferring, budget)
	}
	return c
}

// A follower recognises a prefix of a sentence.
type follower interface {
	// try says whether a terminal can come next, and changes nothing.
	try(cfg.Symbol) ending
	// commit moves past the terminal of the last try, which was accepted.
	commit()
}

// context is a [lex.Context]. It keeps the prefix, so that it can change its follower.
type context struct {
	follower
	parser *Parser
	budget *limit.Budget
	prefix []cfg.Symbol // what has been read
	tried  cfg.Symbol   // the terminal that commit would move past, or cfg.End
}

// Allows tries a terminal. If the table cannot tell, the general parser reads the
// prefix again, and answers for the rest of the text.
func (c *context) Allows(t cfg.Symbol) bool {
	if t == c.tried {
		return true
	}
	answer := c.try(t)
	if answer == undecided {
		c.follower = newGeneralFollower(c.parser.general, c.budget)
		for _, earlier := range c.prefix {
			if c.try(earlier) == accepted {
				c.commit()
			}
		}
		answer = c.try(t)
	}
	c.tried = cfg.End
	if answer == accepted {
		c.tried = t
	}
	return answer == accepted
}

func (c *context) Read(t cfg.Symbol) {
	if c.Allows(t) {
		c.commit()
		c.prefix = append(c.prefix, t)
		c.tried = cfg.End
	}
}

// A generalFollower runs the Earley recogniser. Next is its state after the last try.
type generalFollower struct {
	recognizer  *earley.Recognizer
	state, next earley.State
}

func newGeneralFollower(parser func() (*general, *limit.Error), budget *limit.Budget) *generalFollower {
	g, err := parser()
	if err != nil {
		limit.Abort(err)
	}
	recognizer, start := g.Recognizer(budget)
	return &generalFollower{recognizer: recognizer, state: start}
}

func (f *generalFollower) try(t cfg.Symbol) ending {
	var ok bool
	f.next, ok = f.recognizer.Read(f.state, t, f.next)
	if ok {
		return accepted
	}
	return rejected
}

func (f *generalFollower) commit() { f.state, f.next = f.next, f.state }

// A tableFollower runs the LR table. An entry in the table does not prove that a
// terminal can come next, because LALR(1) merges the lookaheads of several places. So
// it carries out the reductions on trial, until the terminal is shifted or refused.
// Bison calls this lookahead correction.
type tableFollower struct {
	*table
	budget *limit.Budget
	stack  []entry

	// The stack of the last trial is stack[:kept] and then pushed.
	kept   int
	pushed []int32

	// refused has points from which long trials failed. Without it, a word that is
	// refused again and again within a right-recursive list would cost quadratic time.
	refused map[trialPoint]bool
	trail   []trialPoint // those that the trial in hand has passed
	entries int          // how many have ever been pushed
}

// An entry is a state on the stack. Its serial number identifies the whole stack up to it.
type entry struct {
	row    int32
	serial int
}

// A trialPoint is a moment of a trial at which one state lies on a part of the real stack.
type trialPoint struct {
	below    int // the serial number of the entry under it
	row      int32
	terminal cfg.Symbol
}

// shortTrial is how many reductions are cheaper to repeat than to remember.
const shortTrial = 16

// try reduces on the trial's stack until the table shifts the terminal, refuses it, or has a conflict.
func (f *tableFollower) try(t cfg.Symbol) ending {
	f.kept = len(f.stack)
	f.pushed = f.pushed[:0]
	f.trail = f.trail[:0]
	var watch loopWatch
	for streak := 1; ; streak++ {
		f.budget.Charge(1)
		switch cell := f.cells[f.top()+int32(t)]; {
		case cell > 0: // shift
			f.pushed = append(f.pushed, cell)
			return accepted
		case cell == 0:
			return f.refuse()
		case cell <= conflictCell:
			return undecided
		default:
			f.reduce(f.rules[^cell])
		}
		// With one state on the real stack, the rest of the trial depends on that point alone.
		if streak > shortTrial && len(f.pushed) == 1 {
			point := trialPoint{f.stack[f.kept-1].serial, f.top(), t}
			if f.refused[point] {
				return f.refuse()
			}
			f.trail = append(f.trail, point)
		}
		// Preferences can make a table reduce for ever.
		if streak >= longStreak && watch.loops(streak, f.kept+len(f.pushed), f.top(), f.states) {
			return undecided
		}
	}
}

// top returns the state on top of the trial's stack.
func (f *tableFollower) top() int32 {
	if len(f.pushed) > 0 {
		return f.pushed[len(f.pushed)-1]
	}
	return f.stack[f.kept-1].row
}

func (f *tableFollower) reduce(r rule) {
	fromPushed := min(int(r.length), len(f.pushed))
	f.pushed = f.pushed[:len(f.pushed)-fromPushed]
	f.kept -= int(r.length) - fromPushed
	f.pushed = append(f.pushed, f.cells[f.top()+int32(r.left)])
}

// refuse ends a trial that has failed, and remembers the points that it passed.
func (f *tableFollower) refuse() ending {
	for _, point := range f.trail {
		if f.refused == nil {
			f.refused = map[trialPoint]bool{}
		}
		f.refused[point] = true
	}
	return rejected
}

func (f *tableFollower) commit() {
	f.stack = f.stack[:f.kept]
	for _, row := range f.pushed {
		f.entries++
		f.stack = append(f.stack, entry{row, f.entries})
	}
}
