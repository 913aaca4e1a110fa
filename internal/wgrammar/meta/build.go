package meta

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Past these sizes a metanotion gets the automaton of all strings of its marks,
// and the recognizer does the rest. The largest of ALGOL 68 needs a tenth of each.
const (
	maxNFAStates  = 1 << 20
	maxDFAStates  = 1 << 16
	maxSubsetWork = 1 << 24
	maxDepth      = 256 // of metanotions in one another
)

// Direction is the way in which a protonotion is read.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	Backward
)

// A way is the metarules as they are read in one direction.
type way struct {
	// code holds every alternative: bytes, firstMeta+m for a metanotion, and ^m to end one of m.
	code   []int32
	starts [][]int32 // where the alternatives of each metanotion start in code
	dfas   []func() *DFA
}

const firstMeta = 256

func symbols(n hyper.Notion) []int32 {
	var out []int32
	for _, it := range n {
		if it.IsVar() {
			out = append(out, firstMeta+int32(it.Meta))
		}
		for i := range len(it.Marks) {
			out = append(out, int32(it.Marks[i]))
		}
	}
	return out
}

func newWay(l *Language, dir Direction) *way {
	w := &way{starts: make([][]int32, len(l.Info))}
	for m, info := range l.Info {
		for _, n := range info.alternatives {
			right := symbols(n)
			if dir == Backward {
				slices.Reverse(right)
			}
			w.starts[m] = append(w.starts[m], int32(len(w.code)))
			w.code = append(append(w.code, right...), ^int32(m))
		}
		w.dfas = append(w.dfas, sync.OnceValue(func() *DFA { return l.build(w, hyper.Meta(m)) }))
	}
	return w
}

// DFA returns the minimal automaton of a metanotion, or of a superset.
func (l *Language) DFA(m hyper.Meta, dir Direction) *DFA { return l.ways[dir].dfas[m]() }

// An nfa is made of automata glued together by empty moves.
type nfa struct {
	states []nfaState
	exact  bool
	work   int
}

type nfaState struct {
	edges []Edge
	base  int32 // added to the target of each edge, so that a copy shares its edges
	empty []int32
}

func (a *nfa) add() int32 {
	a.states = append(a.states, nfaState{})
	return int32(len(a.states) - 1)
}

func (a *nfa) join(from, to int32) { a.states[from].empty = append(a.states[from].empty, to) }

func (a *nfa) inline(d *DFA, from, to int32) {
	base := int32(len(a.states))
	for state, edges := range d.Edges {
		a.states = append(a.states, nfaState{edges: edges, base: base})
		if d.Accepting[state] {
			a.join(base+int32(state), to)
		}
	}
	a.join(from, base)
	a.exact = a.exact && d.Exact
}

// build gives each metanotion of root's component one entry and one exit, so
// that a recursive use forgets where to return. That loses nothing unless
// the metanotion embeds itself.
func (l *Language) build(w *way, root hyper.Meta) *DFA {
	if l.Info[root].depth > maxDepth {
		return l.anyString(w, root, 0)
	}
	a := &nfa{exact: !l.Info[root].embeds}
	component := l.components[l.Info[root].component]
	entry := map[int32]int32{} // the exit is the next state
	for _, m := range component {
		entry[firstMeta+int32(m)] = a.add()
		a.add()
	}
	for _, m := range component {
		own := entry[firstMeta+int32(m)]
		for _, at := range w.starts[m] {
			state := a.add()
			a.join(own, state)
			for ; w.code[at] >= 0; at++ {
				symbol, next := w.code[at], a.add()
				if other, recursive := entry[symbol]; recursive {
					a.join(state, other)
					a.join(other+1, next)
				} else if symbol >= firstMeta {
					a.inline(w.dfas[symbol-firstMeta](), state, next)
				} else {
					a.states[state].edges = []Edge{{byte(symbol), next}}
				}
				if state = next; len(a.states) > maxNFAStates {
					return l.anyString(w, root, maxNFAStates)
				}
			}
			a.join(state, own+1)
		}
	}
	start := entry[firstMeta+int32(root)]
	edges, accepting := a.determinise(start, start+1)
	if edges == nil {
		return l.anyString(w, root, a.work)
	}
	edges, accepting = minimise(edges, accepting)
	d := newDFA(edges, accepting, a.exact)
	d.Work = a.work
	return d
}

// anyString accepts every string of the bytes that values of a metanotion are made of.
func (l *Language) anyString(w *way, root hyper.Meta, wasted int) *DFA {
	var loops []Edge
	seen := map[int32]bool{firstMeta + int32(root): true}
	for queue := []int32{int32(root)}; len(queue) > 0; queue = queue[1:] {
		for _, at := range w.starts[queue[0]] {
			for ; w.code[at] >= 0; at++ {
				switch symbol := w.code[at]; {
				case seen[symbol]:
				case symbol >= firstMeta:
					queue = append(queue, symbol-firstMeta)
				default:
					loops = append(loops, Edge{Byte: byte(symbol)})
				}
				seen[w.code[at]] = true
			}
		}
	}
	d := newDFA([][]Edge{loops}, []bool{true}, false)
	d.Work = wasted + 4*len(seen)
	return d
}

// determinise is the subset construction. It returns nil if that grows too large.
func (a *nfa) determinise(start, final int32) (edges [][]Edge, accepting []bool) {
	var (
		subsets [][]int32
		known   = map[string]int32{}
		visited = make([]int32, len(a.states))
		visit   int32
		subset  []int32
		key     []byte
	)
	// find closes some states under empty moves, and keeps those that matter.
	find := func(stack []int32) int32 {
		visit++
		subset, key = subset[:0], key[:0]
		for ; len(stack) > 0; a.work++ {
			state := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; visited[state] != visit {
				visited[state] = visit
				stack = append(stack, a.states[state].empty...)
				if len(a.states[state].edges) > 0 || state == final {
					subset = append(subset, state)
				}
			}
		}
		slices.Sort(subset)
		for _, state := range subset {
			key = binary.LittleEndian.AppendUint32(key, uint32(state))
		}
		id, ok := known[string(key)]
		if !ok {
			id = int32(len(subsets))
			known[string(key)] = id
			subsets, accepting = append(subsets, slices.Clone(subset)), append(accepting, visited[final] == visit)
		}
		return id
	}
	find([]int32{start})
	var targets [256][]int32
	var bytes []byte
	for i := 0; i < len(subsets); i++ {
		if len(subsets) > maxDFAStates || a.work > maxSubsetWork {
			return nil, nil
		}
		bytes = bytes[:0]
		for _, state := range subsets[i] {
			for _, e := range a.states[state].edges {
				if len(targets[e.Byte]) == 0 {
					bytes = append(bytes, e.Byte)
				}
				targets[e.Byte] = append(targets[e.Byte], a.states[state].base+e.To)
			}
		}
		slices.Sort(bytes)
		out := make([]Edge, len(bytes))
		for j, b := range bytes {
			out[j] = Edge{b, find(targets[b])}
			targets[b] = targets[b][:0]
		}
		edges = append(edges, out)
	}
	return edges, accepting
}
