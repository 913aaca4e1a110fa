package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/probe"
)

const (
	// shrinkRuns bounds the programs that are tried in shrinking one.
	shrinkRuns = 1500
	// shrinkBatch is small, since only the first success in a batch is used.
	shrinkBatch = 8
	// maxEdits bounds the candidates of one kind in one round.
	maxEdits = 400
	// longestToken bounds the characters that are dropped one by one.
	longestToken = 40
)

// shrinker holds the smallest program yet that has some property. It is a
// greedy descent: each round takes the first smaller program that still has it.
type shrinker struct {
	search *Search
	best   *Trial
	holds  func(*Trial) bool
	seen   map[string]bool
	runs   int
	// longRuns is how many more programs may get the steps of a second attempt.
	longRuns int

	// The best program, by the first source that derives it. The drawer's host is its tree, or nil.
	*changer
	words []lex.Word
}

// Shrink returns a program that has a property of t, and that none of its small
// changes makes shorter without losing it. It also returns how many it tried.
// The test is called from several goroutines, and may add to a trial's outcomes.
func (s *Search) Shrink(t *Trial, holds func(*Trial) bool) (smallest *Trial, runs int) {
	k := &shrinker{search: s, best: t, holds: holds, seen: map[string]bool{t.Text: true}, longRuns: shrinkRuns / 10}
	for k.runs < shrinkRuns && !s.Stopped() {
		k.read()
		if !k.round() {
			break
		}
	}
	return k.best, k.runs
}

// read takes the best program apart.
func (k *shrinker) read() {
	g := k.search.sources[0]
	var root *phrase
	for _, other := range k.search.sources {
		root = other.parse(k.best.Text)
		if root != nil {
			g = other
			break
		}
	}
	k.changer = &changer{drawer: drawer{source: g, dice: newDice(0, 0)}}
	if root == nil {
		k.workOn(nil)
		k.words = g.cut(k.best.Text)
		return
	}
	k.workOn(newOutline(root))
	k.words = root.words()
}

// round tries the cheaper and likelier changes first, and reports whether one succeeded.
func (k *shrinker) round() bool {
	usual := k.spell(k.words)
	if usual != k.best.Text && k.tryUsualLayout(usual) {
		return true
	}
	cuts := k.cuts()
	if usual != k.best.Text { // the layout matters, so it has to stay
		return k.try(k.inPlace(cuts)) || k.try(k.inPlace(k.substitutes())) ||
			k.try(k.withoutCharacters()) || k.try(k.inPlace(k.simplerTokens()))
	}
	return k.try(k.each(cuts)) || k.try(k.each(k.substitutes())) || k.try(k.withoutNames()) ||
		k.try(k.pairs(cuts)) || k.try(k.thinned()) || k.try(k.simplerWords()) || k.try(k.each(k.plainer()))
}

// tryUsualLayout takes the program as it is usually written, even if that is longer.
func (k *shrinker) tryUsualLayout(text string) bool {
	if k.seen[text] {
		return false
	}
	k.seen[text] = true
	return k.tryAll([]*Trial{{Text: text, Size: k.search.size(text), Given: k.best.Given}})
}

// try takes the first of some texts that is smaller and has the property.
func (k *shrinker) try(texts []string) bool {
	var trials []*Trial
	for _, text := range texts {
		if k.seen[text] || k.runs >= shrinkRuns {
			continue
		}
		t := &Trial{Text: text, Size: k.search.size(text), Given: k.best.Given}
		if Shorter(t, k.best) >= 0 {
			continue
		}
		k.seen[text] = true
		trials = append(trials, t)
		if len(trials) == shrinkBatch {
			if k.tryAll(trials) {
				return true
			}
			trials = nil
		}
	}
	return k.tryAll(trials)
}

// tryAll runs some programs in parallel, and takes the first that has the property.
func (k *shrinker) tryAll(trials []*Trial) bool {
	holds := make([]bool, len(trials))
	ranLong := make([]bool, len(trials))
	var jobs []job
	for i, t := range trials {
		jobs = append(jobs, func(w *worker) {
			w.judge(t, 0)
			ranLong[i] = t.Undecided() && k.longRuns > 0
			if ranLong[i] {
				w.judge(t, 1)
			}
			holds[i] = k.holds(t)
		})
	}
	k.search.performAll(jobs)
	k.runs += len(trials)
	for i := range trials {
		if ranLong[i] && trials[i].Undecided() {
			k.longRuns--
		}
	}
	at := slices.Index(holds, true)
	if at >= 0 {
		k.best = trials[at]
	}
	return at >= 0
}

// judge gives a program its outcomes, and learns nothing from it.
func (w *worker) judge(t *Trial, attempt int) {
	t.Outcomes = make([]engine.Outcome, len(w.sides))
	for i, s := range w.sides {
		w.records[i].Start(probe.NoMutant)
		var work int64
		t.Outcomes[i], work = s.run(t, w.records[i], s.limit(t, attempt, w.config.Work), w.config.Work)
		w.work += work
	}
}
