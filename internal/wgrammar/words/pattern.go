package words

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// notion is a hypernotion as words and variables.
type notion = []unify.Item

// compiled is a W-grammar as clauses. It does not change.
type compiled struct {
	lang    *meta.Language
	grammar *unify.Grammar

	patterns    []*pattern                      // the first has the start notion as its member
	entries     map[*hyper.Alternative]*pattern // for a Prover: one for each alternative of the start rule, which only asks its member
	wellFormed  *pattern                        // the predicate that judges a cycle, if those are assumed
	contexts    []unify.Sort                    // the sorts that a hint makes a context everywhere
	solvedEqual bool                            // some member that is assumed to mean equality was solved by the compiler
	complete    bool                            // letters cannot run together, and no match is left out as an accident
	sortedSets  bool                            // the compiler has put some set in its normal form
	slots       int                             // the most variables that a clause has; those of a goal are numbered from there

	skeleton    *cfg.Grammar
	productions [][]*clause // the clauses that each production of the skeleton stands for
}

// A pattern is a hypernotion that can be asked for. Its variables, numbered as they first occur, are its parameters.
type pattern struct {
	index      int
	notion     notion
	parameters notion
	member     *hyper.Member // the first that calls it
	clauses    []*clause
	empty      []*clause // those that can derive the empty phrase
	predicate  bool      // it reaches no symbol
	lexical    bool      // it is one symbol, under whatever notions
	symbol     cfg.Symbol

	// Hints and assumptions.
	waits     []wait
	forgotten []bool // by parameter
	context   []bool // by parameter
	table     *tableUse
	meanings  []meaning
	byRules   bool // it is decided by its rules, whatever is assumed

	parent *pattern // whose clause first called it
	growth int      // how often, on the way here, a member has led to a longer instance of itself
}

// A clause is one alternative of a rule, or one symbol, as one pattern uses it.
type clause struct {
	pattern     *pattern
	alternative *hyper.Alternative
	terminal    *lexicon.Terminal

	head       []notion // what each parameter must be
	equations  [][2]notion
	conditions []condition
	calls      []call
	guarded    bool     // the pattern might end in "symbol", and then no rule applies
	values     []notion // of the variables of the rule's left side
	assumes    []hyper.Claim
}

// A condition says that a notion is a value of a sort.
type condition struct {
	notion notion
	sort   unify.Sort
}

// A call is a member.
type call struct {
	member  *hyper.Member
	pattern *pattern
	args    []notion
}

// instantiate returns a notion with something in place of each variable.
func instantiate(n notion, value func(variable unify.Item) notion) (out notion) {
	for _, it := range n {
		if it.IsVariable() {
			out = append(out, value(it)...)
		} else {
			out = append(out, it)
		}
	}
	return out
}

// withArgs returns a notion over a pattern's parameters, with arguments for those.
func withArgs(n notion, args []*unify.Value) notion {
	return instantiate(n, func(parameter unify.Item) notion { return args[parameter.Number()].Items })
}

// A renaming numbers variables as they first occur.
type renaming struct {
	first     int
	variables notion // the old ones, in order
	numbers   []int  // by old number, one more than the place in variables; 0 for none
}

func (r *renaming) rename(it unify.Item) unify.Item {
	if !it.IsVariable() {
		return it
	}
	if more := it.Number() + 1 - len(r.numbers); more > 0 {
		r.numbers = append(r.numbers, make([]int, more)...)
	}
	if r.numbers[it.Number()] == 0 {
		r.variables = append(r.variables, it)
		r.numbers[it.Number()] = len(r.variables)
	}
	return unify.Variable(it.Sort(), r.first+r.numbers[it.Number()]-1)
}

func (r *renaming) has(it unify.Item) bool {
	return it.IsVariable() && it.Number() < len(r.numbers) && r.numbers[it.Number()] != 0
}

func (r *renaming) renameAll(n notion) notion {
	out := make(notion, len(n))
	for i, it := range n {
		out[i] = r.rename(it)
	}
	return out
}
