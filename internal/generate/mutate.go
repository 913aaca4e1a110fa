package generate

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// mutator changes one program. Each of its methods returns the new tokens, or nil if it does not apply.
type mutator struct {
	*grammar
	*reading
	random  *rand.Rand
	donor   func() *reading // another program
	focus   *phrase         // the part to change, or nil for any
	mending bool            // the program fails a context condition
}

// mutations has each kind of change with its share, and whether it can mend a failed context condition.
var mutations = []struct {
	apply func(*mutator) []string
	share int
	mends bool
}{
	{(*mutator).drop, 3, false},
	{(*mutator).double, 2, false},
	{(*mutator).swap, 2, false},
	{(*mutator).stretch, 1, false},
	{(*mutator).replaceKeyword, 4, false},
	{(*mutator).replaceName, 20, true},
	{(*mutator).mergeNames, 6, false},
	{(*mutator).extendName, 3, false},
	{(*mutator).redraw, 18, true},
	{(*mutator).grow, 22, true},
	{(*mutator).twin, 6, false},
	{(*mutator).copyPhrase, 10, false},
	{(*mutator).swapPhrases, 4, false},
	{(*mutator).prune, 6, false},
}

func (m *mutator) mutate() []string {
	chosen, total := 0, 0
	for i, mutation := range mutations {
		if !m.mending || mutation.mends {
			if total += mutation.share; m.random.IntN(total) < mutation.share {
				chosen = i
			}
		}
	}
	if len(m.tokens) == 0 && m.phrases == nil {
		return nil
	}
	return mutations[chosen].apply(m)
}

// window picks up to the given number of neighbouring tokens.
func (m *mutator) window(most int) (from, to int) {
	from = m.random.IntN(max(len(m.tokens), 1))
	if m.focus != nil {
		from = m.focus.from + m.random.IntN(m.focus.size())
	}
	return from, min(from+1+m.random.IntN(most), len(m.tokens))
}

func (m *mutator) drop() []string {
	from, to := m.window(1 + m.random.IntN(3))
	return append([]string{}, m.with(from, to)...)
}

func (m *mutator) double() []string {
	from, to := m.window(1 + m.random.IntN(3))
	return m.with(to, to, m.tokens[from:to]...)
}

func (m *mutator) swap() []string {
	if len(m.tokens) < 2 {
		return nil
	}
	i, _ := m.window(1)
	i = min(i, len(m.tokens)-2)
	return m.with(i, i+2, m.tokens[i+1], m.tokens[i])
}

// stretch lengthens every run of equal tokens by one, which keeps counts equal.
func (m *mutator) stretch() (tokens []string) {
	for i, token := range m.tokens {
		if tokens = append(tokens, token); i == 0 || m.tokens[i-1] != token {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

func (m *mutator) replaceKeyword() []string {
	others := m.spellings
	if others == nil || chance(m.random, 30) {
		others = m.donor().tokens
	}
	from, to := m.window(1)
	if len(others) == 0 {
		return nil
	}
	if chance(m.random, 20) {
		to = from
	}
	return m.with(from, to, pick(m.random, others))
}

// name picks the place of a name, or returns -1.
func (m *mutator) name(within *phrase) int {
	var places []int
	for i, token := range m.tokens {
		if m.isName(token) && (within == nil || within.from <= i && i < within.to) {
			places = append(places, i)
		}
	}
	if places == nil {
		return -1
	}
	return pick(m.random, places)
}

func (m *mutator) replaceName() []string {
	i := m.name(m.focus)
	if i < 0 {
		return nil
	}
	other := m.tokens[m.name(nil)]
	for _, p := range m.patterns {
		if p.match(m.tokens[i]) == len(m.tokens[i]) && (other == m.tokens[i] || p.match(other) != len(other) || chance(m.random, 15)) {
			other = p.sample(m.random, anyStyle(m.random))
		}
	}
	return m.with(i, i+1, other)
}

// mergeNames gives all uses of one name another, so that one clashes with or hides the other.
func (m *mutator) mergeNames() []string {
	if m.name(nil) < 0 {
		return nil
	}
	return renamed(m.tokens, m.tokens[m.name(nil)], m.tokens[m.name(nil)])
}

// extendName gives all uses of one name the start of another, as a definition may compare only that.
func (m *mutator) extendName() []string {
	if m.name(nil) < 0 {
		return nil
	}
	other := m.tokens[m.name(nil)]
	old, more := m.tokens[m.name(nil)], string(pick(m.random, []rune(other)))
	if m.isSpelling(other) { // each letter is a token
		return renamed(m.tokens, old, other, more)
	}
	return renamed(m.tokens, old, other+more)
}

func renamed(tokens []string, old string, name ...string) []string {
	changed := make([]string, 0, len(tokens))
	for _, token := range tokens {
		if token == old {
			changed = append(changed, name...)
		} else {
			changed = append(changed, token)
		}
	}
	return changed
}

// around picks a phrase that covers some tokens, mostly the smallest. It returns nil if there is none.
func (m *mutator) around(from, to int) *phrase {
	var found *phrase
	for i, p := range m.phrases { // inner phrases come first
		if p.from <= from && to <= p.to && p.size() > 0 && m.varies(p) && (found == nil || p.size() > found.size()) {
			if found = &m.phrases[i]; chance(m.random, 65) {
				break
			}
		}
	}
	return found
}

// declaration picks a phrase that has another mention of the first name from a
// place on, since a use that is wrong may also be mended where the name is declared.
func (m *mutator) declaration(at int) *phrase {
	for at < len(m.tokens) && !m.isName(m.tokens[at]) {
		at++
	}
	var mentions []int
	for i, token := range m.tokens {
		if at < len(m.tokens) && i != at && token == m.tokens[at] {
			mentions = append(mentions, i)
		}
	}
	if mentions == nil {
		return nil
	}
	i := mentions[m.random.IntN(1+m.random.IntN(len(mentions)))]
	return m.around(max(i-1, 0), i+1)
}

// phrase picks one that satisfies a test, within the focus if there is one.
func (m *mutator) phrase(test func(phrase) bool) (phrase, bool) {
	fitting := m.filter(func(p phrase) bool { return (m.focus == nil || m.focus.contains(p)) && test(p) })
	if fitting == nil {
		return phrase{}, false
	}
	return pick(m.random, fitting), true
}

func (m *mutator) varies(p phrase) bool {
	s := &m.symbols[p.symbol]
	return s.pattern != nil || len(s.spellings) != 1
}

// room is for a new phrase. A repair gets none, since each token more is a chance to be wrong.
func (m *mutator) room() int {
	if m.mending {
		return 0
	}
	return m.random.IntN(1 + m.random.IntN(7))
}

func (m *mutator) redraw() []string {
	p, ok := m.phrase(m.varies)
	if !ok {
		return nil
	}
	d := m.deriver(m.random, m.reading)
	d.derive(p.symbol, m.room())
	return m.with(p.from, p.to, d.made.tokens...)
}

// grow draws a larger phrase around an old one: a list gets another item, a statement a block.
func (m *mutator) grow() []string {
	p, ok := m.phrase(func(p phrase) bool { return m.symbols[p.symbol].most == maxTokens })
	if !ok {
		return nil
	}
	const attempts = 6
	for range attempts {
		d := m.deriver(m.random, m.reading)
		d.kept = &p
		d.expand(pick(m.random, m.symbols[p.symbol].rules), m.room(), -1, nil)
		if (d.kept == nil || p.size() == 0) && len(d.made.tokens) > p.size() {
			return m.with(p.from, p.to, d.made.tokens...)
		}
	}
	return nil
}

// through redraws a phrase, or grows it, so that the program uses a given rule.
// It prefers a small phrase, so that the rest of the program stays.
func (m *mutator) through(target int) []string {
	reaches := func(p phrase) bool { return m.reaches(p.symbol, m.rules[target].left) }
	p, ok := m.phrase(reaches)
	if !ok {
		return nil
	}
	for range 2 {
		if other, _ := m.phrase(reaches); p.contains(other) {
			p = other
		}
	}
	d := m.deriver(m.random, m.reading)
	d.familiar = true
	if chance(m.random, 50) {
		d.kept = &p
	}
	d.deriveThrough(p.symbol, max(m.random.IntN(10)-7, 0), target)
	return m.with(p.from, p.to, d.made.tokens...)
}

// twin repeats a phrase with other names and numerals. Uses come with their
// declarations, so the program has two of something where order can matter.
func (m *mutator) twin() []string {
	p, ok := m.phrase(func(p phrase) bool { return p.size() > 1 && m.symbols[p.symbol].most == maxTokens })
	if !ok {
		return nil
	}
	second, others := slices.Clone(m.text(p)), map[string]string{}
	for i, token := range second {
		for _, pattern := range m.patterns {
			if _, known := others[token]; !known && m.isName(token) && pattern.match(token) == len(token) {
				others[token] = pattern.sample(m.random, pooled)
			}
		}
		second[i] = cmp.Or(others[token], token)
	}
	// Whatever joins two such phrases, such as a semicolon, stands in a rule of their symbol.
	var joint []string
	for _, id := range m.rules[pick(m.random, m.symbols[p.symbol].rules)].right {
		if s := &m.symbols[id]; s.spellings != nil {
			joint = append(joint, s.spellings[0])
		}
	}
	return m.with(p.to, p.to, append(joint, second...)...)
}

// copyPhrase brings a phrase from another place in the program, or from another program.
func (m *mutator) copyPhrase() []string {
	p, ok := m.phrase(m.varies)
	from := m.reading
	if chance(m.random, 60) {
		from = m.donor()
	}
	others := from.filter(func(q phrase) bool { return q.symbol == p.symbol })
	if !ok || others == nil {
		return nil
	}
	return m.with(p.from, p.to, from.text(pick(m.random, others))...)
}

func (m *mutator) swapPhrases() []string {
	p, _ := m.phrase(m.varies)
	q, ok := m.phrase(func(q phrase) bool { return q.symbol == p.symbol && q.from >= p.to })
	if !ok {
		return nil
	}
	return slices.Concat(m.tokens[:p.from], m.text(q), m.tokens[p.to:q.from], m.text(p), m.tokens[q.to:])
}

// prune puts a part of a phrase in its place, or a shortest phrase.
func (m *mutator) prune() []string {
	p, ok := m.phrase(func(p phrase) bool { return p.size() > m.symbols[p.symbol].least })
	if !ok {
		return nil
	}
	if parts := m.parts(m.reading, p); parts != nil {
		return m.with(p.from, p.to, m.text(pick(m.random, parts))...)
	}
	d := m.deriver(m.random, m.reading)
	d.derive(p.symbol, 0)
	return m.with(p.from, p.to, d.made.tokens...)
}

// parts returns the smaller phrases within p that could stand in its place.
func (g *grammar) parts(r *reading, p phrase) []phrase {
	fits := []int{p.symbol}
	for i := 0; i < len(fits); i++ {
		for _, rule := range g.symbols[fits[i]].rules {
			if right := g.rules[rule].right; len(right) == 1 && !slices.Contains(fits, right[0]) {
				fits = append(fits, right[0])
			}
		}
	}
	return r.filter(func(q phrase) bool { return p.contains(q) && q.size() < p.size() && slices.Contains(fits, q.symbol) })
}
