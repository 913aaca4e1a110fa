package scannerless

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/prefix"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// ambiguitySteps is the default for the search: about half a second.
	ambiguitySteps = 25_000_000
	// mostAmbiguities is how many get a warning of their own.
	mostAmbiguities = 4
	// longestQuote bounds a text in a message. A witness is never shortened.
	longestQuote = 60
)

// An ambiguity is an overlap in one of the grammar's own rules.
type ambiguity struct {
	prefix.Overlap
	rule    cfg.Symbol
	root    cfg.Symbol // the start symbol or the entry that derives its witness
	length  int        // of its witness
	inSpace bool       // only white space can be read in two ways
}

// WarnAmbiguities reports the rules that read some text in two ways, each with
// its shortest witness. Standards often leave open where white space belongs,
// so all such rules share one warning. Of the others, those with the shortest witnesses get one each.
// What only the grammar's Entries lead to comes last.
func (r *Recognizer) WarnAmbiguities(d *diag.List, work limit.Work) {
	overlaps, _ := prefix.Overlaps(r.g, work.Budget(ambiguitySteps)) // the search seldom ends by itself
	owners := r.owners()
	var all []ambiguity
	for _, o := range overlaps {
		left := r.g.Productions[o.Productions[0]].Left
		contested := o.Phrase
		if o.Productions[0] == o.Productions[1] {
			contested = o.Phrase[o.Ends[0]:o.Ends[1]]
		}
		inSpace := len(contested) > 0 && r.isSpace(contested)
		all = append(all, ambiguity{
			Overlap: o, rule: owners[left.Index()], root: r.g.ContextRoot(left),
			length: r.g.ContextLength(left) + len(o.Phrase), inSpace: inSpace,
		})
	}
	rank := func(a ambiguity) int {
		if a.root != r.g.Start {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b ambiguity) int { return cmp.Or(rank(a)-rank(b), a.length-b.length) })

	// Keep the first of each sort for each rule.
	var inSpace, others []ambiguity
	for _, a := range all {
		list := &others
		if a.inSpace {
			list = &inSpace
		}
		if !slices.ContainsFunc(*list, func(b ambiguity) bool { return r.g.Name(b.rule) == r.g.Name(a.rule) }) {
			*list = append(*list, a)
		}
	}
	shown := min(len(others), mostAmbiguities)
	for i, a := range others[:shown] {
		var rest []ambiguity
		if i == shown-1 {
			rest = others[shown:]
		}
		r.warn(d, a, "", rest)
	}
	if len(inSpace) > 0 {
		r.warn(d, inSpace[0], " in its white space", inSpace[1:])
	}
}

// owners returns, by nonterminal, the rule itself or one in which the helper stands.
func (r *Recognizer) owners() []cfg.Symbol {
	owners := make([]cfg.Symbol, len(r.g.Nonterminals))
	var queue []cfg.Symbol
	for i := range owners {
		if n := cfg.NonterminalAt(i); !r.g.IsHelper(n) || n == r.g.Start {
			owners[i] = n
			queue = append(queue, n)
		}
	}
	// Depth first, so that a helper which rules share goes to the first, where its position is.
	slices.Reverse(queue)
	for len(queue) > 0 {
		n := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		for _, p := range r.g.Alternatives(n) {
			for _, s := range r.g.Productions[p].Right {
				if !s.IsTerminal() && owners[s.Index()] == cfg.End {
					owners[s.Index()] = owners[n.Index()]
					queue = append(queue, s)
				}
			}
		}
	}
	return owners
}

// warn reports an ambiguity with its two readings, and names the rules of some others.
func (r *Recognizer) warn(d *diag.List, a ambiguity, where string, others []ambiguity) {
	first, second := r.g.Productions[a.Productions[0]], r.g.Productions[a.Productions[1]]
	before, after, ok := r.g.Context(first.Left)
	if !ok {
		return // it has no program that is short enough to show
	}
	found := d.Warnf(first.Pos, diag.Ambiguous, "%s is ambiguous%s: %s can be read in two ways", r.g.Name(a.rule), where, r.quote(a.Phrase))
	if a.Productions[0] != a.Productions[1] {
		found.Details = []diag.Detail{{Pos: first.Pos, Text: "as " + r.spell(first, first.Right)}, {Pos: second.Pos, Text: "or as " + r.spell(second, second.Right)}}
	} else {
		member, rest := r.spell(first, first.Right[a.Member:a.Member+1]), r.spell(first, first.Right[a.Member+1:])
		for i, lead := range []string{"with", "or with"} {
			text := fmt.Sprintf("%s %s as %s, and %s as %s", lead, r.quote(a.Phrase[a.From:a.Ends[i]]), member, r.quote(a.Phrase[a.Ends[i]:]), rest)
			found.Details = append(found.Details, diag.Detail{Text: text})
		}
	}
	// A Witness must be a program, and a phrase of another rule is none.
	if witness := r.Render(slices.Concat(before, a.Phrase, after)); a.root == r.g.Start {
		found.Witness = &witness
	} else {
		found.Details = append(found.Details, diag.Detail{Text: fmt.Sprintf("with %s as the start rule, a witness is %q", r.g.Name(a.root), witness)})
	}
	if len(others) > 0 {
		var names []string
		for _, other := range others {
			names = append(names, r.g.Name(other.rule))
		}
		found.Details = append(found.Details, diag.Detail{Text: "also ambiguous" + where + ": " + diag.Truncate(strings.Join(names, ", "), 2*longestQuote)})
	}
}

func (r *Recognizer) quote(sentence []cfg.Symbol) string {
	return strconv.Quote(diag.Truncate(r.Render(sentence), longestQuote))
}

// spell writes some members of a production. In a repetition, the list itself is the items so far.
func (r *Recognizer) spell(p cfg.Production, members []cfg.Symbol) string {
	if len(members) == 0 {
		return "nothing"
	}
	names := r.g.Names(members)
	if r.g.IsHelper(p.Left) && names[0] == r.g.Name(p.Left) {
		names[0] = "the items so far"
		if len(names) > 1 {
			names[0] += " and"
		}
	}
	return diag.Truncate(strings.Join(names, " "), longestQuote)
}
