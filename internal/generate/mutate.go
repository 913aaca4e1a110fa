package generate

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
)

// mutator changes one program. Each of its methods returns the new tokens, or nil if it does not apply.
type mutator struct {
	*grammar
	*reading
	random *rand.Rand
	donor  func() *reading // another program
	focus  int             // the token at which to change it, or -1 for any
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
	{(*mutator).replaceName, 16, true},
	{(*mutator).mergeNames, 6, false},
	{(*mutator).redraw, 18, true},
	{(*mutator).grow, 22, false},
	{(*mutator).copyPhrase, 10, true},
	{(*mutator).swapPhrases, 4, false},
	{(*mutator).prune, 6, true},
}

func (m *mutator) mutate() []string {
	chosen, total := 0, 0
	for i, mutation := range mutations {
		if m.focus < 0 || mutation.mends {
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
	i := m.random.IntN(len(m.tokens) - 1)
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
func (m *mutator) name(near int) int {
	var places []int
	for i, token := range m.tokens {
		if m.isName(token) && (near < 0 || len(places) < 2 && i >= near || i == near) {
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
	other := m.tokens[m.name(-1)]
	for _, p := range m.patterns {
		if p.match(m.tokens[i]) == len(m.tokens[i]) && (other == m.tokens[i] || p.match(other) != len(other) || chance(m.random, 15)) {
			other = p.sample(m.random, anyStyle(m.random))
		}
	}
	return m.with(i, i+1, other)
}

// mergeNames gives all uses of one name another, so that one clashes with or hides the other.
func (m *mutator) mergeNames() []string {
	if m.name(-1) < 0 {
		return nil
	}
	return renamed(m.tokens, m.tokens[m.name(-1)], m.tokens[m.name(-1)])
}

func renamed(tokens []string, old, name string) []string {
	tokens = slices.Clone(tokens)
	for i, token := range tokens {
		if token == old {
			tokens[i] = name
		}
	}
	return tokens
}

// phrase picks one that satisfies a test, and is at the focus if there is one.
func (m *mutator) phrase(test func(phrase) bool) (phrase, bool) {
	fitting := m.filter(func(p phrase) bool { return (m.focus < 0 || p.from <= m.focus && m.focus < p.to) && test(p) })
	if fitting == nil {
		return phrase{}, false
	}
	i := m.random.IntN(len(fitting))
	if m.focus >= 0 {
		i = m.random.IntN(i + 1) // inner phrases come first
	}
	return fitting[i], true
}

func (m *mutator) varies(p phrase) bool {
	s := &m.symbols[p.symbol]
	return s.pattern != nil || len(s.spellings) != 1
}

func (m *mutator) redraw() []string {
	p, ok := m.phrase(m.varies)
	if !ok {
		return nil
	}
	d := m.deriver(m.random, m.reading)
	d.derive(p.symbol, m.random.IntN(1+m.random.IntN(9)))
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
		d.expand(pick(m.random, m.symbols[p.symbol].rules), m.random.IntN(6), -1, nil)
		if (d.kept == nil || p.size() == 0) && len(d.made.tokens) > p.size() {
			return m.with(p.from, p.to, d.made.tokens...)
		}
	}
	return nil
}

// through redraws a phrase, or grows it, so that the program uses a given rule.
func (m *mutator) through(target int) []string {
	p, ok := m.phrase(func(p phrase) bool { return m.reaches(p.symbol, m.rules[target].left) })
	if !ok {
		return nil
	}
	d := m.deriver(m.random, m.reading)
	if chance(m.random, 50) {
		d.kept = &p
	}
	d.deriveThrough(p.symbol, m.random.IntN(4), target)
	return m.with(p.from, p.to, d.made.tokens...)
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

// extrapolate continues a series: what was inserted into short to make long is
// inserted the given number of times more. It returns nil if long is not so made.
func extrapolate(short, long []string, times int) (tokens []string) {
	var inserted []string
	flush := func() {
		tokens, inserted = append(tokens, slices.Repeat(inserted, times+1)...), nil
	}
	for _, token := range long {
		if len(short) > 0 && short[0] == token {
			flush()
			tokens, short = append(tokens, token), short[1:]
		} else {
			inserted = append(inserted, token)
		}
	}
	if flush(); len(short) > 0 {
		return nil
	}
	return tokens
}

var numeral = regexp.MustCompile(`[0-9]+`)

// renumber replaces a numeral by one at which a bound may lie: next to itself,
// to a number that a spec mentions, or to a power of two.
func renumber(random *rand.Rand, text string, mentioned []string) string {
	places := numeral.FindAllStringIndex(text, -1)
	if places == nil {
		return text
	}
	at := pick(random, places)
	n := new(big.Int)
	switch source := random.IntN(3); {
	case source == 0 && mentioned != nil:
		n.SetString(pick(random, mentioned), 10)
	case source == 1:
		n.Lsh(big.NewInt(1), pick(random, []uint{0, 7, 8, 15, 16, 31, 32, 63, 64}))
	default:
		n.SetString(text[at[0]:at[1]], 10)
	}
	n.Abs(n.Add(n, big.NewInt(random.Int64N(3)-1)))
	return text[:at[0]] + n.String() + text[at[1]:]
}
