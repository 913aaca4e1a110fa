package generate

import (
	"errors"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// DefaultCount is the number of programs, unless covering the rules takes more.
	DefaultCount = 20
	// MaxCount keeps a request within memory.
	MaxCount = 100_000
	// choiceFactor is how many programs are looked for, for each that is wanted.
	choiceFactor = 4
	// patience is how many programs are tried without progress before the search ends.
	patience = 6000
	// undecidedCost is how many more of those an undecided program counts as, since it takes all the steps that it is given.
	undecidedCost = 14
)

// ErrNoSyntax is the answer for a spec whose programs are objects.
var ErrNoSyntax = errors.New("this spec has no concrete syntax to draw programs from; give it a translator")

// Options says which programs are wanted.
type Options struct {
	Count      int // 0 for the default
	Seed       uint64
	NearMisses bool // rejected programs, each one change away from an accepted one
	Work       limit.Work
}

// Result has the programs that were made.
type Result struct {
	// Programs is sorted, short ones first. It has fewer than were asked for if no more were found.
	Programs []string
	// Unused has the alternatives, productions and cases that no accepted
	// program of the result uses; for near misses, the conditions that none fails.
	Unused []engine.Rule
	// Tried counts the programs that were run, and Undecided those that reached a limit.
	Tried, Undecided int
}

// mark is something that the programs should show at least once: a rule used, or a reason for rejection.
type mark struct {
	rule  int
	cause diag.Pos
}

// Programs makes programs that a spec accepts, or near misses. The spec must be free of errors.
func Programs(s *engine.Spec, opts Options) (*Result, error) {
	if s.Definition.Syntax(limit.Work{Context: opts.Work.Context}) == nil {
		return nil, ErrNoSyntax
	}
	count := min(opts.Count, MaxCount)
	if count == 0 {
		count = DefaultCount
	}
	h := harvest{Search: NewSearch([]*engine.Spec{s}, opts.Seed, opts.Work), nearMisses: opts.NearMisses, rules: s.Definition.Rules()}
	h.examples = slices.DeleteFunc(h.examples, func(t *Trial) bool { return t.Given != nil }) // what is printed must stand alone
	if h.unbounded(); opts.NearMisses {
		h.near = map[string]bool{}
	}
	h.gather(count, opts.Count == 0)
	chosen := h.covering()
	if opts.Count != 0 {
		chosen = chosen[:min(len(chosen), count)]
	}
	chosen = h.fill(chosen, count)
	slices.SortFunc(chosen, Shorter)
	result := &Result{Programs: []string{}, Tried: h.tried, Undecided: h.undecided}
	shown := map[mark]bool{}
	for _, t := range chosen {
		result.Programs = append(result.Programs, t.Text)
		for _, m := range h.marks(t) {
			shown[m] = true
		}
	}
	for i, r := range h.rules {
		if h.wants(i) && !shown[mark{rule: i}] {
			result.Unused = append(result.Unused, r)
		}
	}
	return result, nil
}

// harvest collects the programs from which a result is chosen.
type harvest struct {
	*Search
	nearMisses bool
	rules      []engine.Rule
	pool       []*Trial
	undecided  int
}

func (h *harvest) wants(rule int) bool {
	return (h.rules[rule].Kind == engine.Condition) == h.nearMisses
}

func (h *harvest) marks(t *Trial) (marks []mark) {
	for _, rule := range t.Outcomes[0].Used {
		if h.wants(rule) {
			marks = append(marks, mark{rule: rule})
		}
	}
	if h.nearMisses {
		marks = append(marks, mark{rule: -1, cause: t.Outcomes[0].Cause})
	}
	return marks
}

// gather searches until it has a choice of programs that use every rule, or stops making progress.
// Unless coverAll is set, it does not look long for more rules than the programs are likely to hold.
func (h *harvest) gather(count int, coverAll bool) {
	missing := 0
	for i := range h.rules {
		if h.wants(i) {
			missing++
		}
	}
	shown := map[mark]bool{}
	var examples []*Trial // what is wanted is new programs, so these only fill a gap
	var rejected []*Trial // these did not come by mutation, but mutation may still come to them
	effort := func() int { return h.tried + undecidedCost*h.undecided }
	for progressAt := 0; effort()-progressAt < patience && !h.Stopped(); {
		enough := len(h.pool) >= choiceFactor*count && h.tried >= 10*batchSize || h.sparse() && len(h.pool) >= count
		if enough && (missing == 0 || !coverAll && h.tried > patience+choiceFactor*count) {
			break
		}
		trials := h.Next(batchSize)
		if trials == nil {
			break
		}
		for _, t := range trials {
			switch verdict := t.Outcomes[0].Verdict; {
			case verdict == spec.Unknown:
				h.undecided++
			case h.nearMisses && verdict != spec.Reject, !h.nearMisses && verdict != spec.Accept:
			case h.nearMisses && !t.Mutant:
				rejected = append(rejected, t)
			case t.Example != "":
				examples = append(examples, t)
				delete(h.seen, t.Text)
			default:
				if h.pool = append(h.pool, t); !enough {
					progressAt = effort()
				}
				for _, m := range h.marks(t) {
					if !shown[m] && m.rule >= 0 {
						shown[m], missing, progressAt = true, missing-1, effort()
					}
				}
			}
		}
	}
	h.pool = append(h.pool, slices.DeleteFunc(rejected, func(t *Trial) bool { return !h.near[t.Text] })...)
	for _, t := range examples {
		if len(h.pool) < count || slices.ContainsFunc(h.marks(t), func(m mark) bool { return !shown[m] }) {
			h.pool = append(h.pool, h.respaced(t))
		}
	}
	slices.SortFunc(h.pool, Shorter)
	h.pool = slices.CompactFunc(h.pool, func(a, b *Trial) bool { return a.Text == b.Text })
}

// respaced lays an example out as the other programs are, if it is still accepted then.
func (h *harvest) respaced(t *Trial) *Trial {
	other := &Trial{Text: h.sources[0].write(h.sources[0].read(t.Text).tokens), Size: t.Size}
	if h.judge.judge([]*Trial{other}); other.Outcomes[0].Verdict == spec.Accept {
		return other
	}
	return t
}

// covering picks few programs that together show every mark, the most telling first.
func (h *harvest) covering() (chosen []*Trial) {
	shown := map[mark]bool{}
	var candidates []*Trial // the shortest with each mark
	for _, t := range h.pool {
		before := len(shown)
		for _, m := range h.marks(t) {
			shown[m] = true
		}
		if len(shown) > before {
			candidates = append(candidates, t)
		}
	}
	gains := slices.Repeat([]int{len(shown)}, len(candidates)) // at most; they only fall
	for len(shown) > 0 {
		var best *Trial
		most := 0
		for i, t := range candidates {
			if gains[i] > most {
				gains[i] = len(slices.DeleteFunc(h.marks(t), func(m mark) bool { return !shown[m] }))
			}
			if gains[i] > most {
				best, most = t, gains[i]
			}
		}
		chosen = append(chosen, best)
		for _, m := range h.marks(best) {
			delete(shown, m)
		}
	}
	return chosen
}

// fill adds the shortest programs and, where there is a wide choice, as many at random.
func (h *harvest) fill(chosen []*Trial, count int) []*Trial {
	rest := slices.DeleteFunc(slices.Clone(h.pool), func(t *Trial) bool { return slices.Contains(chosen, t) })
	room := min(max(count-len(chosen), 0), len(rest))
	if len(h.pool) >= choiceFactor*count && !h.sparse() {
		others := rest[(room+1)/2:]
		h.random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	}
	return append(chosen, rest[:room]...)
}
