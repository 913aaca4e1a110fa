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
	choiceFactor = 3
	// leastTried is how many programs are tried however soon there are enough, so that some of them are of interest.
	leastTried = 1500
	// patience is how many programs are tried without progress before the search ends, unless they take patienceWork first.
	patience, patienceWork = 8000, 2 * Second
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
	rule  int // -1 for a reason
	cause diag.Pos
}

// harvest collects the programs from which a result is chosen.
type harvest struct {
	*Search
	Options
	rules     []engine.Rule
	pool      []*Trial
	examples  []*Trial // what is wanted is new programs, so these only fill a gap
	shown     map[mark]bool
	missing   int // the wanted rules that are not shown
	telling   int // the programs of the pool that tell something
	undecided int
	silent    *Trial // the shortest program that ends well, if it is too short to show anything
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
	config := Config{Seed: opts.Seed, Work: opts.Work, Results: !opts.NearMisses, Strays: opts.NearMisses, coverOnly: true, nearMisses: opts.NearMisses}
	h := &harvest{Search: NewSearch([]*engine.Spec{s}, config), Options: opts, rules: s.Definition.Rules(), shown: map[mark]bool{}}
	h.gather(count)
	h.addExamples(count)
	chosen := h.covering()
	if opts.Count != 0 {
		chosen = chosen[:min(len(chosen), count)]
	}
	return h.result(h.fill(chosen, count)), nil
}

func (h *harvest) result(chosen []*Trial) *Result {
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
	return result
}

func (h *harvest) wants(rule int) bool {
	return (h.rules[rule].Kind == engine.Condition) == h.NearMisses && !h.rules[rule].Idle
}

func (h *harvest) marks(t *Trial) (marks []mark) {
	for _, rule := range t.Outcomes[0].Used {
		if h.wants(rule) {
			marks = append(marks, mark{rule: rule})
		}
	}
	if h.NearMisses {
		marks = append(marks, mark{rule: -1, cause: t.Outcomes[0].Cause})
	}
	return marks
}

// tells reports whether a program is worth reading: it runs to its end and
// shows something, or it is a near miss that breaks more than the syntax.
func (h *harvest) tells(t *Trial) bool {
	if h.NearMisses {
		return !t.Outcomes[0].IsSyntaxError()
	}
	const longestUsualToken = 12
	isReadable := len(t.Text) <= longestUsualToken*(t.Size+1)
	return t.Clean && isReadable && (h.silent == nil || !t.Outcomes[0].SameMeaning(h.silent.Outcomes[0]))
}

// gather searches until it has a choice of programs that use every rule, or stops making progress.
// With a count, it does not look long for more rules than the programs are likely to hold.
func (h *harvest) gather(count int) {
	for i := range h.rules {
		if h.wants(i) {
			h.missing++
		}
	}
	triedAtProgress, spentAtProgress := 0, int64(0)
	for h.Systematic() || h.tried-triedAtProgress < patience && h.spent-spentAtProgress < patienceWork {
		isSparse := 20*h.admitted <= h.tried
		enough := h.tried >= leastTried && (h.telling >= choiceFactor*count || len(h.pool) >= 10*choiceFactor*count) || isSparse && len(h.pool) >= count
		covered := h.missing == 0 || h.Count != 0 && h.tried > patience+choiceFactor*count
		if enough && covered || !h.NearMisses && h.sources[0].sentences.isExhausted() {
			return
		}
		trials := h.Next()
		if trials == nil {
			return
		}
		missing, pooled := h.missing, len(h.pool)
		for _, t := range trials {
			h.take(t)
		}
		if h.missing < missing || !enough && len(h.pool) > pooled {
			triedAtProgress = h.tried
			spentAtProgress = h.spent
		}
	}
}

// take puts a program into the pool, if it is of the sort that is wanted.
func (h *harvest) take(t *Trial) {
	switch verdict := t.Outcomes[0].Verdict; {
	case verdict == spec.Unknown:
		h.undecided++
		return
	case t.Given != nil: // what is printed must stand alone
		return
	case h.NearMisses && (verdict != spec.Reject || !t.NearMiss), !h.NearMisses && verdict != spec.Accept:
		return
	case t.Example != "":
		h.examples = append(h.examples, t)
		delete(h.seen, h.identity(t))
		return
	}
	h.pool = append(h.pool, t)
	if o := h.sources[0].observer; o != nil && t.Clean && h.silent == nil {
		h.silent = h.shortestSilent(o)
	}
	if h.tells(t) {
		h.telling++
	}
	for _, m := range h.marks(t) {
		if !h.shown[m] && m.rule >= 0 {
			h.missing--
		}
		h.shown[m] = true
	}
}

// shortestSilent returns a program that is accepted, has no value written in it and is no longer than the observer.
// Its result is taken to be that of showing nothing. It returns nil if there is none.
func (h *harvest) shortestSilent(o *observer) (shortest *Trial) {
	const mostLookedAt = 500
	if len(h.pool) > mostLookedAt && len(h.pool)%mostLookedAt != 0 {
		return nil
	}
	for _, t := range h.pool {
		if t.Clean && t.Size < o.root().size && (shortest == nil || Shorter(t, shortest) < 0) {
			shortest = t
		}
	}
	return shortest
}

// addExamples adds to the pool the examples that it cannot do without, laid out as the other programs are.
func (h *harvest) addExamples(count int) {
	g := h.sources[0]
	for _, t := range h.examples {
		if len(h.pool) >= count && !slices.ContainsFunc(h.marks(t), func(m mark) bool { return !h.shown[m] }) {
			continue
		}
		text, _ := g.Lexer.Spell(g.cut(t.Text))
		usual := &Trial{Text: text, Size: t.Size, Clean: t.Clean}
		h.performAll([]job{func(w *worker) { w.judge(usual, attempts-1) }})
		if usual.Outcomes != nil && usual.Outcomes[0].Verdict == spec.Accept {
			t = usual
		}
		h.pool = append(h.pool, t)
	}
	slices.SortStableFunc(h.pool, Shorter)
	h.pool = slices.CompactFunc(h.pool, func(a, b *Trial) bool { return a.Text == b.Text })
}

// covering picks few programs that together show every mark, those with most marks first.
func (h *harvest) covering() (chosen []*Trial) {
	// The candidates are the shortest program with each mark, one that tells something if there is one.
	var candidates []*Trial
	open := map[mark]bool{}
	for _, telling := range []bool{true, false} {
		for _, t := range h.pool {
			if h.tells(t) != telling {
				continue
			}
			before := len(open)
			for _, m := range h.marks(t) {
				open[m] = true
			}
			if len(open) > before {
				candidates = append(candidates, t)
			}
		}
	}
	weight := func(t *Trial) int {
		if h.tells(t) {
			return len(h.rules) + len(t.Outcomes[0].Used)
		}
		return len(t.Outcomes[0].Used)
	}
	slices.SortStableFunc(candidates, func(a, b *Trial) int { return weight(b) - weight(a) })
	for _, t := range candidates {
		before := len(open)
		for _, m := range h.marks(t) {
			delete(open, m)
		}
		if len(open) < before {
			chosen = append(chosen, t)
		}
	}
	return chosen
}

// fill adds programs that tell something, as far as there are such: half of them
// the shortest and, where there is a wide choice, the others at random.
func (h *harvest) fill(chosen []*Trial, count int) []*Trial {
	taken := map[*Trial]bool{}
	for _, t := range chosen {
		taken[t] = true
	}
	for _, telling := range []bool{true, false} {
		rest := slices.DeleteFunc(slices.Clone(h.pool), func(t *Trial) bool { return taken[t] || h.tells(t) != telling })
		room := min(max(count-len(chosen), 0), len(rest))
		if len(rest) >= choiceFactor*room && 20*h.admitted > h.tried {
			others := rest[(room+1)/2:]
			h.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
		}
		chosen = append(chosen, rest[:room]...)
	}
	return chosen
}
