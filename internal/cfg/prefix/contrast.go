package prefix

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Letter is a member of an alphabet that two grammars share: its terminal in each, or cfg.End where it has none.
type Letter [2]cfg.Symbol

const (
	// mostContrasts bounds the sentences that Contrast returns.
	mostContrasts = 60
	// finishVisits bounds the search for the end of one sentence.
	finishVisits = 2000
)

// Contrast returns sentences that one of two grammars derives and the other does
// not, as indexes of letters, and about one for each place at which the grammars part.
//
// It runs the two automata side by side until one is dead, or only one accepts.
// Where phrases nest there are endlessly many pairs of states, most of them the
// same items on deeper stacks. So a pair goes first if its shape is new: its items, with those
// of the nearest frames. It ends with the budget, or when the languages are proved equal.
//
// Two drafts of a grammar differ in a few productions, which may lie deep. So the
// first half of the budget goes to a search that starts along a shortest sentence for each of those.
func Contrast(grammars [2]*Grammar, letters []Letter, budget *limit.Budget) [][]int {
	c := contrast{letters: letters, budget: budget, partings: map[uint64]bool{}}
	limit.Catch(func() {
		var start step
		for side, g := range grammars {
			c.sides[side].Automaton = New(g, budget)
			start.states[side] = c.sides[side].Start()
		}
		c.steps = []step{start}
		half := budget.Left() / 2

		c.restart()
		for side, g := range grammars {
			for _, p := range editedProductions(g, grammars[1-side]) {
				if budget.Left() > half {
					c.follow(side, p)
				}
			}
		}
		c.searchUntil(half)

		c.restart()
		c.push(start)
		c.searchUntil(0)
	})
	return c.found
}

// editedProductions returns the useful productions of a grammar that another does not write in the same way.
// The classes of terminals are left out, since one edit renames many of them.
func editedProductions(g, other *Grammar) (edited []int) {
	written := map[string]bool{}
	for p := range other.Productions {
		written[other.Rule(p)] = true
	}
	for p, production := range g.Productions {
		isMember := g.IsHelper(production.Left) && len(production.Right) == 1 && production.Right[0].IsTerminal()
		if g.Useful(p) && !isMember && !written[g.Rule(p)] {
			edited = append(edited, p)
		}
	}
	return edited
}

// follow reads a shortest sentence that uses a production of one side, and queues the pairs within that phrase.
func (c *contrast) follow(side, production int) {
	g := c.sides[side].g
	before, _, hasContext := g.Context(g.Productions[production].Left)
	phrase, hasPhrase := g.Shortest(g.Productions[production].Right...)
	if !hasContext || !hasPhrase {
		return
	}
	at := int32(0)
	for i, t := range slices.Concat(before, phrase) {
		if i >= len(before) {
			c.push(c.steps[at])
		}
		c.budget.Charge(visitSteps)
		letter := slices.IndexFunc(c.letters, func(l Letter) bool { return l[side] == t })
		next := step{earlier: at, letter: int32(letter), read: true}
		for s, from := range c.steps[at].states {
			if own := c.letters[letter][s]; own != cfg.End {
				next.states[s] = c.sides[s].Next(from, own)
			}
		}
		c.steps = append(c.steps, next)
		at = int32(len(c.steps) - 1)
	}
	c.push(c.steps[at])
}

// restart forgets which pairs have been met.
func (c *contrast) restart() {
	c.queue.Clear()
	c.known = map[[2]State]bool{}
	c.shapeCounts = map[uint64]int{}
}

// searchUntil works on the queue until so many steps are left.
func (c *contrast) searchUntil(left int64) {
	for c.queue.Len() > 0 && len(c.found) < mostContrasts && c.budget.Left() > left {
		at, _ := c.queue.Pop()
		if sentence, ok := c.expand(at); ok {
			c.found = append(c.found, sentence)
		}
	}
}

type contrast struct {
	sides   [2]shaped
	letters []Letter
	budget  *limit.Budget
	found   [][]int

	steps       []step
	queue       cfg.Queue[int32]
	known       map[[2]State]bool
	shapeCounts map[uint64]int
	partings    map[uint64]bool // the shapes of the pairs that have given a sentence
	kinds       [2][]uint32
}

// A step is a pair of states with a text that leads to it.
type step struct {
	states          [2]State
	read            bool // false for the empty text
	earlier, letter int32
	length          int32 // since the place at which its search began
}

// shapeDepths are the numbers of frames that the shapes of a state take in.
var shapeDepths = [...]int{0, 2, deepestShape}

const deepestShape = 6

// shaped is an automaton that hashes the items of its frames, to each depth.
type shaped struct {
	*Automaton
	frameShapes [][deepestShape + 1]uint32
}

// shape returns a hash of some entries with the frames below them, to a depth.
func (s *shaped) shape(entries []entry, depth int) (hash uint32) {
	s.budget.Charge(int64(len(entries)))
	for _, e := range entries {
		hash += mix(uint32(e.item) + 1 + s.frameShapes[e.frame][depth])
	}
	return mix(hash)
}

// shapeOf is shape for a state. A frame refers only to older ones, so the new ones are hashed in order.
func (s *shaped) shapeOf(state State, depth int) uint32 {
	for frame := len(s.frameShapes); frame < len(s.exits); frame++ {
		var shapes [deepestShape + 1]uint32
		for d := 1; d <= deepestShape; d++ {
			shapes[d] = s.shape(s.frames.at(int32(frame)), d-1)
		}
		s.frameShapes = append(s.frameShapes, shapes)
	}
	return s.shape(s.states.at(int32(state)), depth)
}

func (c *contrast) shape(states [2]State, depth int) uint64 {
	return uint64(c.sides[0].shapeOf(states[0], depth))<<32 | uint64(c.sides[1].shapeOf(states[1], depth)+uint32(depth))
}

// push queues a pair that is new: the sooner the rarer its shapes are, and then the shorter its text.
func (c *contrast) push(s step) {
	if c.known[s.states] {
		return
	}
	c.known[s.states] = true
	c.budget.Charge(2 * visitSteps)
	// A pair is as stale as the least often met of its shapes. Between shapes that
	// were met equally often the shallower wins, since new items promise more than a new stack.
	staleness := cfg.Endless
	for rank, depth := range shapeDepths {
		shape := c.shape(s.states, depth)
		staleness = min(staleness, rank+len(shapeDepths)*c.shapeCounts[shape])
		c.shapeCounts[shape]++
	}
	if c.parts(s.states) {
		staleness = 0
	}
	const longest = 1 << 12
	c.steps = append(c.steps, s)
	c.queue.Push(int32(len(c.steps)-1), min(staleness, 1<<16)*longest+min(int(s.length), longest-1))
}

// parts reports whether the grammars differ on the text that leads to a pair, or on all that begins with it.
func (c *contrast) parts(states [2]State) bool {
	return (states[0] == Dead) != (states[1] == Dead) || c.sides[0].Accepts(states[0]) != c.sides[1].Accepts(states[1])
}

// expand queues the pairs after a step. If the grammars part there in a new way, it returns a sentence that shows it.
func (c *contrast) expand(at int32) (sentence []int, ok bool) {
	s := c.steps[at]
	if s.states[0] != Dead && s.states[1] != Dead {
		c.forEachMove(s.states, func(letter int, next [2]State) {
			c.push(step{states: next, read: true, earlier: at, letter: int32(letter), length: s.length + 1})
		})
	}
	shape := c.shape(s.states, 0)
	if !c.parts(s.states) || c.partings[shape] {
		return nil, false
	}
	c.partings[shape] = true
	sentence = textOf(c.steps, at)
	if s.states[0] != Dead && s.states[1] != Dead {
		return sentence, true
	}
	rest, ok := c.finish(s.states)
	return append(sentence, rest...), ok
}

// forEachMove visits the pairs that follow one, with one letter of each kind.
func (c *contrast) forEachMove(states [2]State, visit func(letter int, next [2]State)) {
	for side := range c.sides {
		c.kinds[side] = c.sides[side].kinds(states[side], c.kinds[side])
		c.kinds[side][cfg.End] = 0
	}
	c.budget.Charge(int64(len(c.letters) / 2))
	tried := [][2]uint32{{0, 0}} // a letter of this kind leaves both sides dead
	for i, letter := range c.letters {
		kind := [2]uint32{c.kinds[0][letter[0]], c.kinds[1][letter[1]]}
		if slices.Contains(tried, kind) {
			continue
		}
		tried = append(tried, kind)
		var next [2]State
		for side := range c.sides {
			if kind[side] != 0 {
				next[side] = c.sides[side].Next(states[side], letter[side])
			}
		}
		visit(i, next)
	}
}

// finish returns a short text after which the one state of a pair that is not dead accepts. It goes greedily by Distance.
func (c *contrast) finish(states [2]State) ([]int, bool) {
	side := slices.IndexFunc(states[:], func(s State) bool { return s != Dead })
	a := c.sides[side]
	steps := []step{{states: states}}
	known := map[State]bool{}
	var queue cfg.Queue[int32]
	for queue.Push(0, 0); queue.Len() > 0 && len(steps) < finishVisits; {
		at, _ := queue.Pop()
		if a.Accepts(steps[at].states[side]) {
			return textOf(steps, at), true
		}
		c.forEachMove(steps[at].states, func(letter int, next [2]State) {
			if !known[next[side]] {
				known[next[side]] = true
				steps = append(steps, step{states: next, read: true, earlier: at, letter: int32(letter)})
				queue.Push(int32(len(steps)-1), a.Distance(next[side]))
			}
		})
	}
	return nil, false
}

// textOf returns the letters that lead to a step.
func textOf(steps []step, at int32) (text []int) {
	for ; steps[at].read; at = steps[at].earlier {
		text = append(text, int(steps[at].letter))
	}
	slices.Reverse(text)
	return text
}
