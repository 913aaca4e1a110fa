package generate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

func (from *source) trial(tokens []string) *Trial {
	if tokens == nil || len(tokens) > maxTokens {
		return nil
	}
	return &Trial{Text: from.write(tokens)}
}

// propose returns a program, which may be an old one, or nil. Long
// sentences are enumerated only if the search is short of new programs.
func (s *Search) propose(short bool) *Trial {
	if len(s.queue) > 0 && chance(s.random, 75) {
		t := s.queue[0]
		s.queue = s.queue[1:]
		return t
	}
	from := pick(s.random, s.sources)
	if s.dry && chance(s.random, 80) {
		return s.scrambled(from)
	}
	enumerated := 3
	if from.sentences.length > usualTokens && !short {
		enumerated = 0
	} else if s.tried < 6*batchSize || s.sparse() || short {
		enumerated = 40
	}
	switch {
	case chance(s.random, enumerated) && len(s.postponed) < batchSize:
		t := from.trial(s.enumerate(from))
		if t != nil {
			t.systematic = true
		}
		return t
	case from.usable != nil && chance(s.random, 25):
		return s.aim(from)
	case len(s.corpus.kept) == 0 || chance(s.random, 10):
		return from.trial(s.draw(from))
	}
	return s.mutant(from)
}

func (s *Search) enumerate(from *source) []string {
	sentence, ok := from.sentences.next()
	if !ok {
		return nil
	}
	d := from.deriver(s.random, nil)
	for _, terminal := range sentence {
		d.derive(terminal, 0)
	}
	return append([]string{}, d.made.tokens...)
}

func (s *Search) draw(from *source) []string {
	if len(from.symbols[from.start].rules) == 0 {
		return nil
	}
	d := from.deriver(s.random, nil)
	d.derive(from.start, s.random.IntN(1+s.random.IntN(usualTokens/2+s.tried/500)))
	return d.made.tokens
}

// rareRule picks a rule that few kept programs use; if used is set, at least one must.
func (s *Search) rareRule(from *source, used bool) (rule int, ok bool) {
	const (
		scale = 1 << 20
		// fading is the number of tries that count as one use, so that a rule which no program can use is given up.
		fading = 300
		looks  = 200 // at rules, of which a real grammar has thousands
	)
	total, first := 0, s.random.IntN(max(len(from.usable), 1))
	for i := range min(len(from.usable), looks) {
		r := from.usable[(first+i)%len(from.usable)]
		users, weight := len(from.users[r]), 0
		switch {
		case from.symbols[from.rules[r].left].wide && (used || from.tries[r] > poolSize):
			continue
		case !used:
			weight = scale/(min(users, 1)*fewUsers+2*users+1+from.tries[r]/fading) + 1
		case users > 0:
			weight = scale/(users*users+fewUsers) + 1
		default:
			continue
		}
		if total += weight; s.random.IntN(total) < weight {
			rule, ok = r, true
		}
	}
	return rule, ok
}

// parent picks a program to change, mostly one that uses a rare rule, and then returns that rule's phrase too.
func (s *Search) parent(from *source) (*specimen, *phrase) {
	rule, ok := s.rareRule(from, true)
	if !ok || chance(s.random, 25) {
		return pickSpecimen(s.random, s.corpus.kept), nil
	}
	parent := pickSpecimen(s.random, from.users[rule])
	if chance(s.random, 35) {
		parent = slices.MinFunc(from.users[rule], func(a, b *specimen) int { return Shorter(a.Trial, b.Trial) })
	}
	return parent, new(pick(s.random, parent.read(from).filter(func(p phrase) bool { return p.rule == rule })))
}

// goal is a rule that a program was made to use. The zero goal asks for nothing.
type goal struct {
	from *source
	rule int
}

func (g goal) keptIn(t *Trial) bool {
	return g.from == nil || slices.ContainsFunc(t.read(g.from).phrases, func(p phrase) bool { return p.rule == g.rule })
}

// aim brings a rare rule into a program that has another. A call with
// arguments, say, is only valid near a procedure with parameters.
func (s *Search) aim(from *source) *Trial {
	target, ok := s.rareRule(from, false)
	if !ok {
		return nil
	}
	from.tries[target]++
	var t *Trial
	if len(s.corpus.kept) > 0 && chance(s.random, 85) {
		parent, _ := s.parent(from)
		t = from.trial(s.mutator(from, parent.read(from)).through(target))
	} else {
		d := from.deriver(s.random, nil)
		d.deriveThrough(from.start, s.random.IntN(3), target)
		t = from.trial(d.made.tokens)
	}
	if t != nil && len(from.users[target]) <= fewUsers {
		t.repairs, t.aim = maxRepairs, goal{from, target}
	}
	return t
}

func (s *Search) mutator(from *source, r *reading) *mutator {
	donor := func() *reading {
		if len(s.corpus.kept) == 0 {
			return r
		}
		return pick(s.random, s.corpus.kept).read(from)
	}
	return &mutator{grammar: from.grammar, reading: r, random: s.random, donor: donor}
}

func (s *Search) mutant(from *source) *Trial {
	parent, rare := s.parent(from)
	m := s.mutator(from, parent.read(from))
	if chance(s.random, 5) {
		return &Trial{Text: renumber(s.random, from.write(m.tokens), s.numerals), Mutant: true}
	}
	if rare != nil && chance(s.random, 50) {
		m.focus = m.around(rare.from, rare.to)
	}
	tokens := m.mutate()
	t := from.trial(tokens)
	if t == nil || len(tokens) > max(usualTokens, parent.Size+10) {
		return nil
	}
	if t.Mutant = true; rare != nil && len(from.users[rare.rule]) <= fewUsers && len(tokens) > parent.Size {
		t.repairs = maxRepairs
	} else if chance(s.random, 10) {
		t.repairs = 1
	}
	return t
}

// scrambled changes several tokens of a program.
func (s *Search) scrambled(from *source) *Trial {
	m := s.mutator(from, &reading{})
	m.tokens = m.donor().tokens
	for range 2 + s.random.IntN(24) {
		change := pick(s.random, []func() []string{m.drop, m.double, m.swap, m.replaceKeyword, m.replaceKeyword})
		if tokens := change(); tokens != nil {
			m.tokens = tokens
		}
	}
	return from.trial(m.tokens)
}

// repair changes a sentence at the place where it fails a context condition.
func (s *Search) repair(t *Trial) {
	if t.repairs == 0 || t.Size > usualTokens {
		return
	}
	base := t
	if t.origin != nil && chance(s.random, 60) { // a repair that fails is seldom nearer than its origin
		base = t.origin
	}
	from := cmp.Or(t.aim.from, pick(s.random, s.sources))
	at := -1
	for _, o := range base.Outcomes {
		if len(o.Diagnostics) > 0 && o.Diagnostics[0].Code == diag.FailedCondition && o.Diagnostics[0].Pos.File() == ProgramName {
			pos := o.Diagnostics[0].Pos
			before, _, _ := diag.Excerpt(pos)
			lines := strings.SplitAfter(base.Text, "\n")
			at = max(at, len(from.split(strings.Join(lines[:pos.Line()-1], "")+before)))
		}
	}
	if at < 0 {
		return
	}
	m := s.mutator(from, base.read(from))
	m.mending = true
	const attempts = 8
	for range attempts {
		if m.focus = m.around(at, at+1); chance(s.random, 35) {
			m.focus = m.declaration(at)
		}
		if tokens := m.mutate(); len(tokens) > 0 && !slices.Equal(tokens, m.tokens) {
			if mended := from.trial(tokens); mended != nil && !s.seen[mended.Text] && t.aim.keptIn(mended) {
				mended.repairs, mended.origin, mended.aim = t.repairs-1, base, t.aim
				s.queue = append(s.queue, mended)
				return
			}
		}
	}
}
