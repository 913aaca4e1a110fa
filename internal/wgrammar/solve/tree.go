package solve

import (
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

const (
	// treeValue is the length, in bytes, from which a value is shortened in a tree that is not recorded.
	treeValue = 48
	// maxTreeMegabytes bounds a tree. A recorded one is never shortened, so a
	// tally that counts its levels makes it quadratic in the program.
	maxTreeMegabytes = 256
	// nodeBytes is what a node takes beside its text.
	nodeBytes = 128
	// fillSteps bounds the search for the shortest values of one metanotion.
	fillSteps = 1 << 20
)

func (s *solver) shortest(m hyper.Meta) []string {
	values, ok := s.fillers[m]
	if !ok {
		values, _ = s.First(m, 2, limit.Work{}.Budget(fillSteps))
		s.fillers[m] = values
	}
	return values
}

func (s *solver) proofOf(a answerID) []int32 { return s.stateAt(s.proofs[:s.answers[a].proof]).all }

func (r run) accepted(root answerID) engine.Outcome {
	o := engine.Outcome{Verdict: spec.Accept}
	if r.options.Cover {
		o.Used = r.used(root)
	}
	if !r.options.Tree {
		return o
	}
	b := treeBuilder{run: r, counting: true}
	o.Tree = b.build(root)
	o.Ambiguous = b.ambiguous
	if o.Tree == nil && !(o.Ambiguous && r.options.Recorded) {
		err := limit.Reached("the size of a tree", maxTreeMegabytes, "MB")
		if r.options.Recorded {
			return undecided(r.text.At(0, 0), "the program is accepted, but its tree cannot be recorded (write record: [] to keep verdicts only)", err)
		}
		o.Diagnostics.Notef(r.text.At(0, 0), diag.Limit, "the tree is not shown: %v", err)
	}
	return o
}

// used lists the alternatives in a proof, those of its predicates included.
func (s *solver) used(root answerID) []int {
	var used []int
	seen, counted := make([]bool, len(s.answers)), make([]bool, len(s.Alternatives))
	for stack := []answerID{root}; len(stack) > 0; {
		st := s.stateAt(s.proofOf(stack[len(stack)-1]))
		stack = stack[:len(stack)-1]
		if a := st.Alternative; a != nil && a.Index >= 0 && !counted[a.Index] {
			counted[a.Index], used = true, append(used, a.Index)
		}
		for _, p := range st.calls {
			if p != evident && !seen[p] {
				seen[p], stack = true, append(stack, answerID(p))
			}
		}
	}
	slices.Sort(used)
	return used
}

type treeBuilder struct {
	run
	counting  bool // a second tree is still looked for
	ambiguous bool
	bytes     int
}

// A twig is a node that is yet to be filled in.
type twig struct {
	tree    *engine.Tree
	pattern *skeleton.Pattern
	node    earley.Node
	args    []rope.Value
	proof   progress
	above   []shown
}

// shown is a metanotion of a node's left side.
type shown struct {
	name  string
	value rope.Value
}

// build returns nil if the tree is too large, or need not be recorded.
func (b *treeBuilder) build(root answerID) *engine.Tree {
	top := &engine.Tree{}
	for stack := []twig{{tree: top, pattern: b.Patterns[0], node: b.forest.Root(), proof: progress(root)}}; len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = b.grow(t, stack[:len(stack)-1])
		if b.bytes > maxTreeMegabytes<<20 || b.ambiguous && b.options.Recorded {
			return nil
		}
	}
	if len(top.Children) == 1 {
		return top.Children[0]
	}
	return &engine.Tree{Label: b.Members[0].Text} // the start notion is a predicate
}

// prove returns the state that proves a twig, with a value in every slot.
func (b *treeBuilder) prove(t twig) state {
	var proof []int32
	if b.counting && !t.pattern.Predicate {
		proof, b.ambiguous = b.takeCensus(question{t.pattern.Index, t.node, guess}, t.args)
		b.counting = !b.ambiguous && len(b.frames) == 0 && b.budget.Err() == nil
	}
	if proof == nil || !b.counting {
		proof = slices.Clone(b.proofOf(answerID(t.proof)))
	}
	st := b.stateAt(proof)
	copy(st.env, t.args)
	b.fill(st)
	return st
}

func (b *treeBuilder) grow(t twig, stack []twig) []twig {
	if t.proof == evident {
		b.label(t.tree, t.pattern.Notion, t.args, t.node)
		return stack
	}
	st := b.prove(t)
	var own []shown
	switch {
	case st.Alternative == nil && st.Terminal != nil:
		b.label(t.tree, t.pattern.Notion, t.args, earley.Node(st.nodes[0]))
	case st.Alternative == nil:
		b.label(t.tree, t.pattern.Notion, t.args, nowhere)
	default:
		own = b.labelRule(t, st)
	}
	base := len(stack)
	for i, call := range st.Calls {
		args, _ := st.arguments(nil, &call)
		if call.Pattern.Predicate && !b.options.Proofs || b.store.Build(call.Pattern.Notion, args) == rope.Empty {
			continue
		}
		next := &engine.Tree{}
		t.tree.Children = append(t.tree.Children, next)
		stack = append(stack, twig{next, call.Pattern, earley.Node(st.nodes[i]), args, st.calls[i], own})
	}
	slices.Reverse(stack[base:])
	return stack
}

// value spells a value, and counts its size before it is written out.
func (b *treeBuilder) value(v rope.Value) string {
	most := treeValue
	if b.options.Recorded {
		most = rope.MaxLength
	}
	if b.bytes += 4 * min(b.store.Len(v), most); b.bytes > maxTreeMegabytes<<20 {
		return ""
	}
	return b.spell(v, most)
}

// label writes a protonotion and, for a symbol, its text. A recorded symbol is
// spelled as a whole, so that it does not show how far a member was specialised.
func (b *treeBuilder) label(tree *engine.Tree, n hyper.Notion, env []rope.Value, leaf earley.Node) {
	tree.Label = b.value(b.store.Build(n, env))
	if leaf.IsLeaf() {
		token := b.tokens[leaf.Edge()]
		tree.Label += " " + strconv.Quote(b.text.String()[token.From:token.To])
	}
	b.bytes += nodeBytes
}

// labelRule writes the left side of a rule: with its values put in or, for the
// record, as it stands and with the values that differ from its parent's.
func (b *treeBuilder) labelRule(t twig, st state) []shown {
	rule := st.Alternative.Rule
	own := make([]shown, len(st.Values))
	for v := range own {
		own[v] = shown{rule.Vars[v].Name, b.store.Build(st.Values[hyper.Var(v)], st.env)}
	}
	b.bytes += nodeBytes
	if !b.options.Recorded {
		t.tree.Label = b.Write(rule.Left.Notion, func(it hyper.Item) string { return b.value(own[it.Var].value) })
		return nil
	}
	t.tree.Label = rule.Left.Text
	for _, v := range own {
		if !slices.Contains(t.above, v) {
			t.tree.Notes = append(t.tree.Notes, v.name+" = "+hyper.OrEmpty(b.value(v.value)))
		}
	}
	return own
}
