package prefix

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxMegabytes bounds the frames, which cannot be forgotten. Their array doubles as it grows.
	maxMegabytes = 400
	// cacheBytes bounds the states and moves that [Automaton.Trim] leaves alone.
	cacheBytes = 32 << 20
	// entrySteps is the cost of working on one entry, so that a step takes about as long as one of Earley's parser.
	entrySteps = 4
)

// State stands for a prefix of a sentence.
type State int32

// Dead is the state of a text with which no sentence begins.
const Dead State = 0

// unknown marks a move that has not been worked out.
const unknown State = -1

// outermost is the frame for which nothing waits.
const outermost = 0

// Automaton is the part of a grammar's automaton that has been built. Its
// methods charge the budget, so they must run under [limit.Catch].
type Automaton struct {
	g      *Grammar
	items  []item // the grammar's, and those of Seek
	budget *limit.Budget

	frames lists
	exits  []int32 // by frame: at least so many terminals must follow its phrase
	states lists
	moves  []State // by state, then by terminal
	width  int     // the number of terminals

	// The move in hand.
	waiters [][]entry        // by group: what waits for it here
	sought  cfg.Queue[int32] // the groups that have waiters, callers first
	agenda  []entry
	seen    map[entry]struct{}
	kernel  []entry
}

// New returns an automaton that has no states yet but Dead.
func New(g *Grammar, budget *limit.Budget) *Automaton {
	a := &Automaton{g: g, items: g.items, budget: budget, width: len(g.Terminals), waiters: make([][]entry, len(g.groups)), exits: []int32{0}}
	a.frames.intern(nil)
	a.state(nil)
	return a
}

// Start returns the state before a sentence of the grammar.
func (a *Automaton) Start() State {
	if a.g.IsEmpty() {
		return Dead
	}
	a.agenda = append(a.agenda, entry{item: cfg.StartItem, frame: outermost})
	return a.close()
}

// Seek returns the state before a sentence of some useful symbols.
func (a *Automaton) Seek(symbols ...cfg.Symbol) State {
	first := cfg.Item(len(a.items))
	for i, s := range symbols {
		a.items = append(a.items, item{next: s, rest: int32(a.g.Length(symbols[i:]...) + 1)})
	}
	a.items = append(a.items, item{next: cfg.End, rest: 1})
	a.budget.Charge(int64(len(symbols) * len(symbols)))
	a.agenda = append(a.agenda, entry{item: first, frame: outermost})
	return a.close()
}

// Next returns the state after one more terminal, which must not be cfg.End.
func (a *Automaton) Next(s State, t cfg.Symbol) State {
	if next := a.moves[int(s)*a.width+int(t)]; next != unknown {
		return next
	}
	return a.move(s, t)
}

// Accepts reports whether the prefix is a whole sentence.
func (a *Automaton) Accepts(s State) bool {
	return slices.ContainsFunc(a.states.at(int32(s)), func(e entry) bool { return a.items[e.item].next == cfg.End })
}

// Expected returns the terminals that can come next, with cfg.End if the prefix is a sentence.
func (a *Automaton) Expected(s State) cfg.Set {
	expected := a.g.NewSet()
	for _, e := range a.states.at(int32(s)) {
		a.addFirst(expected, e)
	}
	return expected
}

func (a *Automaton) addFirst(set cfg.Set, e entry) {
	if next := a.items[e.item].next; next.IsTerminal() {
		set.Add(next)
	} else {
		set.Include(a.g.symbols[next.Index()].first)
	}
}

// Distance returns a lower bound on the terminals that make the prefix a sentence.
func (a *Automaton) Distance(s State) int {
	return int(a.shortestExit(a.states.at(int32(s)))) - 1 // cfg.End does not count
}

func (a *Automaton) shortestExit(entries []entry) int32 {
	shortest := int32(cfg.Endless)
	for _, e := range entries {
		shortest = min(shortest, a.items[e.item].rest+a.exits[e.frame])
	}
	return shortest
}

// Trim forgets all states but one if they take much memory, and returns the number that it then has.
func (a *Automaton) Trim(s State) State {
	if a.states.bytes()+4*len(a.moves) < cacheBytes {
		return s
	}
	kernel := slices.Clone(a.states.at(int32(s)))
	a.states = lists{entries: a.states.entries[:0]}
	a.moves = a.moves[:0]
	a.state(nil)
	return a.state(kernel)
}

// state returns the number of a kernel, and makes room for its moves if it is new.
func (a *Automaton) state(kernel []entry) State {
	number, isNew := a.states.intern(kernel)
	if isNew {
		a.moves = flat.Room(a.moves, a.width)
		for range a.width {
			a.moves = append(a.moves, unknown)
		}
	}
	return State(number)
}

// move works out a move. It predicts the phrases that can begin with the terminal, reads that, and completes what it can.
func (a *Automaton) move(s State, t cfg.Symbol) State {
	a.budget.Charge(int64(a.width / entrySteps))
	for _, e := range a.states.at(int32(s)) {
		a.read(e, t)
	}
	// A group is taken after all that can seek it, so its frame is complete.
	for a.sought.Len() > 0 {
		group, _ := a.sought.Pop()
		frame := a.frame(a.waiters[group])
		a.waiters[group] = a.waiters[group][:0]
		for _, member := range a.g.groups[group] {
			for _, corner := range a.g.symbols[member].corners {
				a.read(entry{item: corner, frame: frame}, t)
			}
		}
	}
	next := a.close()
	a.moves[int(s)*a.width+int(t)] = next
	return next
}

// read moves an entry over a terminal, or makes it wait for a phrase that can begin with it.
func (a *Automaton) read(e entry, t cfg.Symbol) {
	a.budget.Charge(1)
	it := &a.items[e.item]
	if it.next == t {
		a.agenda = append(a.agenda, entry{item: e.item + 1, frame: e.frame})
	}
	if it.next.IsTerminal() {
		return
	}
	switch sought := &a.g.symbols[it.next.Index()]; {
	case !sought.first.Has(t):
	case sought.isClass:
		a.agenda = append(a.agenda, entry{item: e.item + 1, frame: e.frame})
	case it.tail:
		// What waits for this entry's phrase can wait for its last member instead.
		for _, w := range a.frames.at(e.frame) {
			if w.awaited == it.left {
				a.wait(sought.group, entry{w.item, w.frame, it.next})
			}
		}
	default:
		a.wait(sought.group, entry{e.item + 1, e.frame, it.next})
	}
}

func (a *Automaton) wait(group int32, w entry) {
	a.budget.Charge(entrySteps)
	if len(a.waiters[group]) == 0 {
		a.sought.Push(group, -int(group))
	}
	a.waiters[group] = append(a.waiters[group], w)
}

// frame returns the number of a set of waiters.
func (a *Automaton) frame(waiters []entry) int32 {
	a.budget.Charge(2 * entrySteps)
	number, isNew := a.frames.intern(waiters)
	if isNew {
		a.exits = append(a.exits, a.shortestExit(a.frames.at(number)))
		if a.frames.bytes() > maxMegabytes<<20 {
			limit.Abort(limit.Reached("the recogniser's memory", maxMegabytes, "MB"))
		}
	}
	return number
}

// close empties the agenda into a state. It completes phrases, and steps over
// those that may be empty, as Aycock and Horspool do.
func (a *Automaton) close() State {
	// Clearing a map costs as much as its largest size, so a large one is dropped.
	const keptEntries = 256
	if a.seen == nil || len(a.seen) > keptEntries {
		a.seen = map[entry]struct{}{}
	}
	clear(a.seen)
	a.kernel = a.kernel[:0]
	for len(a.agenda) > 0 {
		a.budget.Charge(entrySteps)
		e := a.agenda[len(a.agenda)-1]
		a.agenda = a.agenda[:len(a.agenda)-1]
		if _, again := a.seen[e]; again {
			continue
		}
		a.seen[e] = struct{}{}
		it := &a.items[e.item]
		if it.next == cfg.Nothing {
			a.complete(it.left, e.frame)
			continue
		}
		a.kernel = append(a.kernel, e)
		if !it.next.IsTerminal() && a.g.symbols[it.next.Index()].nullable {
			a.agenda = append(a.agenda, entry{item: e.item + 1, frame: e.frame})
		}
	}
	return a.state(a.kernel)
}

// complete puts on the agenda what waits for a phrase, in its frame and by left recursion.
func (a *Automaton) complete(left cfg.Symbol, frame int32) {
	for _, w := range a.frames.at(frame) {
		if w.awaited == left {
			a.agenda = append(a.agenda, entry{item: w.item, frame: w.frame})
		}
	}
	for _, recursion := range a.g.symbols[left.Index()].recursions {
		a.agenda = append(a.agenda, entry{item: recursion, frame: frame})
	}
}

// Reading is one way to go on from a state.
type Reading struct {
	Open     []cfg.Symbol // the phrases that have begun and not ended, innermost first
	Expected cfg.Set
}

// Readings returns the ways to go on from a state that Start has led to, each with at most depth phrases.
// Where several items wait for a phrase, it follows the first.
func (a *Automaton) Readings(s State, depth int) []Reading {
	var readings []Reading
	for _, e := range a.states.at(int32(s)) {
		r := Reading{Expected: a.g.NewSet()}
		a.addFirst(r.Expected, e)
		for ; e.frame != outermost && len(r.Open) < depth; e = a.frames.at(e.frame)[0] {
			r.Open = append(r.Open, a.items[e.item].left)
		}
		readings = append(readings, r)
	}
	return readings
}
