package generate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
)

const (
	// shrinkRuns bounds the programs that are tried in shrinking one.
	shrinkRuns = 1200
	// shrinkBatch is small, since only the first success in a batch is used.
	shrinkBatch = 8
	// maxEdits bounds the candidates of one kind in one round.
	maxEdits = 400
	// longestToken bounds the characters that are dropped one by one.
	longestToken = 40
)

// edit puts some tokens in the place of others.
type edit struct {
	from, to int
	tokens   []string
}

func (e edit) saving() int { return e.to - e.from - len(e.tokens) }

// apply takes edits in the order of their places.
func apply(tokens []string, edits ...edit) []string {
	for _, e := range slices.Backward(edits) {
		tokens = slices.Concat(tokens[:e.from], e.tokens, tokens[e.to:])
	}
	return tokens
}

// shrinker holds the smallest program yet that has some property.
type shrinker struct {
	*Search
	best  *Trial
	holds func(*Trial) bool
	seen  map[string]bool
	runs  int
	// The reading of best, by the first grammar that derives it.
	g *grammar
	r *reading
}

// Shrink returns a program that has a property of t, and that none of its small
// changes makes shorter without losing it. It also returns how many it tried.
func (s *Search) Shrink(t *Trial, holds func(*Trial) bool) (smallest *Trial, runs int) {
	defer func(allowance int64) { s.allowance = allowance }(s.allowance)
	s.allowance = retryAllowance / 10
	k := &shrinker{Search: s, best: t, holds: holds, seen: map[string]bool{t.Text: true}}
	for k.runs < shrinkRuns && !s.Stopped() {
		k.read()
		if !k.round() {
			break
		}
	}
	return k.best, k.runs
}

func (k *shrinker) read() {
	for _, from := range k.sources {
		if k.g, k.r = from.grammar, from.read(k.best.Text); k.r.phrases != nil {
			return
		}
	}
}

// round tries the cheaper and likelier changes first, and reports whether one succeeded.
func (k *shrinker) round() bool {
	cuts := k.cuts()
	return k.try([][]string{k.r.tokens}) || k.try(k.each(cuts)) || k.try(k.each(k.substitutes())) ||
		k.try(k.withoutNames()) || k.try(k.pairs(cuts)) || k.try(k.thinned()) || k.try(k.simplerNames()) || k.try(k.plainer())
}

func (k *shrinker) try(candidates [][]string) bool {
	var trials []*Trial
	for i, tokens := range candidates {
		text := k.g.write(tokens)
		t := &Trial{Text: text, Size: k.size(text), Given: k.best.Given}
		if !k.seen[text] && Shorter(t, k.best) < 0 {
			k.seen[text] = true
			trials = append(trials, t)
		}
		if len(trials) < shrinkBatch && i < len(candidates)-1 {
			continue
		}
		k.judge.judge(trials)
		k.runs += len(trials)
		if at := slices.IndexFunc(trials, k.holds); at >= 0 {
			k.best = trials[at]
			return true
		}
		if trials = nil; k.runs >= shrinkRuns {
			break
		}
	}
	return false
}

func (k *shrinker) each(edits []edit) (candidates [][]string) {
	for _, e := range edits {
		candidates = append(candidates, apply(k.r.tokens, e))
	}
	return candidates
}

func largestFirst(edits []edit) []edit {
	slices.SortStableFunc(edits, func(a, b edit) int { return b.saving() - a.saving() })
	seen := map[[2]int][][]string{}
	edits = slices.DeleteFunc(edits, func(e edit) bool {
		place := [2]int{e.from, e.to}
		again := slices.ContainsFunc(seen[place], func(tokens []string) bool { return slices.Equal(tokens, e.tokens) })
		seen[place] = append(seen[place], e.tokens)
		return again
	})
	return edits[:min(len(edits), maxEdits)]
}

// cuts lists the ways to leave something out. For a sentence, these are the ones that leave a sentence.
func (k *shrinker) cuts() (edits []edit) {
	n := len(k.r.tokens)
	for size := n; size > 0; size = min(size-1, max(size/2, 8)) {
		for from := 0; from+size <= n && len(edits) < maxEdits; from += max(size/8, 1) {
			e := edit{from: from, to: from + size}
			if k.r.phrases == nil || n <= usualTokens && k.g.read(k.g.write(apply(k.r.tokens, e))).phrases != nil {
				edits = append(edits, e)
			}
		}
	}
	if n > maxTokens {
		return edits
	}
	for _, p := range k.r.phrases {
		for _, part := range k.g.parts(k.r, p) {
			edits = append(edits, edit{p.from, p.to, k.r.text(part)})
		}
		if k.g.symbols[p.symbol].least == 0 && p.size() > 0 {
			edits = append(edits, edit{from: p.from, to: p.to})
		}
	}
	return largestFirst(edits)
}

// substitutes lists shorter phrases to put in the place of others, with the program's own names.
func (k *shrinker) substitutes() (edits []edit) {
	const draws = 16
	if len(k.r.tokens) > maxTokens {
		return nil
	}
	random := rand.New(rand.NewPCG(0, 0))
	for _, p := range k.r.phrases {
		spare := p.size() - k.g.symbols[p.symbol].least
		for i := 0; i < draws && spare > 0; i++ {
			d := k.g.deriver(random, k.r)
			d.plain = i%4 == 0
			if d.derive(p.symbol, random.IntN(min(spare, 1+i/2))); len(d.made.tokens) < p.size() {
				edits = append(edits, edit{p.from, p.to, d.made.tokens})
			}
		}
	}
	return largestFirst(edits)
}

// withoutNames puts one name for another, which may leave a declaration to cut.
func (k *shrinker) withoutNames() (candidates [][]string) {
	names := k.names()
	for _, old := range names {
		for _, name := range names {
			if name < old && len(candidates) < maxEdits {
				candidates = append(candidates, renamed(k.r.tokens, old, name))
			}
		}
	}
	return candidates
}

func (k *shrinker) names() []string {
	names := slices.DeleteFunc(slices.Clone(k.r.tokens), func(token string) bool { return !k.g.isName(token) })
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// pairs makes two cuts at once, as of a parameter and its argument, or of a pair of brackets.
func (k *shrinker) pairs(cuts []edit) (candidates [][]string) {
	for _, a := range slices.Backward(cuts) {
		for _, b := range slices.Backward(cuts) {
			if a.to <= b.from && (k.r.phrases != nil || a.saving()+b.saving() <= 3) && len(candidates) < maxEdits {
				candidates = append(candidates, apply(k.r.tokens, a, b))
			}
		}
	}
	return candidates
}

// thinned shortens every run of equal tokens by one, which keeps counts equal.
func (k *shrinker) thinned() [][]string {
	var tokens []string
	for i, token := range k.r.tokens {
		if i+1 == len(k.r.tokens) || k.r.tokens[i+1] != token || i > 0 && k.r.tokens[i-1] == token {
			tokens = append(tokens, token)
		}
	}
	return [][]string{tokens}
}

// simplerNames renames to the first names of the pool, and drops or lowers characters.
func (k *shrinker) simplerNames() (candidates [][]string) {
	random := rand.New(rand.NewPCG(0, 0))
	for _, old := range k.names() {
		var simpler []string
		for _, p := range k.g.patterns {
			for i := 0; i < 6*poolSize && p.match(old) == len(old); i++ {
				simpler = append(simpler, p.sample(random, style(i%2)))
			}
		}
		if k.g.isSpelling(old) { // a letter or digit that is a token by itself
			for i := range rune(poolSize) {
				simpler = append(simpler, string(firstOfKind([]rune(old)[0])+i))
			}
		}
		if runes := []rune(old); len(runes) <= longestToken && len(runes) > 1 {
			for i := range runes {
				simpler = append(simpler, string(runes[:i])+string(runes[i+1:]), string(runes[:i])+string(firstOfKind(runes[i]))+string(runes[i+1:]))
			}
		}
		slices.SortFunc(simpler, func(a, b string) int { return Shorter(&Trial{Text: a}, &Trial{Text: b}) })
		for _, name := range slices.Compact(simpler) {
			if strings.TrimSpace(name) != "" && len(candidates) < maxEdits {
				candidates = append(candidates, renamed(k.r.tokens, old, name))
			}
		}
	}
	return candidates
}

// plainer lists sentences of the same size with another keyword, or another
// shortest phrase, so that one cause tends to end in one program.
func (k *shrinker) plainer() (candidates [][]string) {
	const draws = 12
	if k.r.phrases == nil || len(k.r.tokens) > usualTokens {
		return nil
	}
	random := rand.New(rand.NewPCG(0, 0))
	var edits []edit
	for _, p := range k.r.phrases {
		if p.rule < 0 {
			continue
		}
		old := k.g.rules[p.rule].right
		for _, r := range k.g.symbols[p.symbol].rules {
			if other := k.g.rules[r].right; len(old) > 1 && len(other) > 1 && slices.Equal(old[1:], other[1:]) && k.g.symbols[old[0]].most == 1 && k.g.symbols[other[0]].spellings != nil {
				edits = append(edits, edit{p.from, min(p.from+1, p.to), k.g.symbols[other[0]].spellings[:1]})
			}
		}
		for i := 0; i < draws && p.size() == k.g.symbols[p.symbol].least; i++ {
			d := k.g.deriver(random, k.r)
			d.familiar = true
			d.derive(p.symbol, 0)
			edits = append(edits, edit{p.from, p.to, d.made.tokens})
		}
	}
	return k.each(largestFirst(edits))
}

func firstOfKind(r rune) rune {
	switch {
	case unicode.IsDigit(r):
		return '0'
	case unicode.IsLetter(r):
		return 'a'
	}
	return r
}
