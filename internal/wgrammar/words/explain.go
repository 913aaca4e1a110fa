package words

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

const (
	// wholeValue is a length from which no value is shortened.
	wholeValue = math.MaxInt32
	// shownContext is how many bytes of the end of a long context a message shows.
	shownContext = 48
)

func unlimited() *limit.Budget { return limit.Work{}.Budget(math.MaxInt64) }

// A blame is a member that does not hold, and the phrase that is to answer for it.
type blame struct {
	question // with the arguments that the member had
	member   *hyper.Member
	goal     *goal // that was asked in its place
	phrase   earley.Node
}

// accuse records that a member has no answers.
func (s *search) accuse(at *attempt, i int, callee *goal) {
	if at.mismatch && at.goal.isPhrase() {
		return
	}
	m, call := &at.members[i], &at.clause.calls[i]
	b := &blame{question{call.pattern, m.node, m.args}, call.member, callee, m.node}
	switch deeper := callee.blame; {
	case !at.goal.isPhrase():
	case !callee.isPhrase():
		b.phrase = subject(at, i)
	case deeper != nil && (!deeper.isPhrase() || s.Width(deeper.phrase) < s.Width(m.node)):
		// A predicate or a shorter phrase tells more. The same text under another notion does not.
		b = deeper
	}
	s.blameOn(at.goal, b)
}

// blameOn offers a goal a reason for its failure. A phrase keeps the one that
// lies furthest on in the program, as the likeliest to be the mistake; a predicate keeps its last.
func (s *search) blameOn(g *goal, b *blame) {
	if g.blame == nil || !g.isPhrase() || s.Likelier(b.phrase, g.blame.phrase, !b.isPhrase(), !g.blame.isPhrase()) {
		g.blame = b
	}
}

// subject returns the phrase that a predicate speaks of: the last member whose
// variables are all the predicate's, and the most of them; or else the whole.
func subject(at *attempt, predicate int) earley.Node {
	own := slices.Concat(at.clause.calls[predicate].args...)
	best, most := at.goal.node, 1
	for i, call := range at.clause.calls {
		variables := slices.DeleteFunc(slices.Concat(call.args...), unify.Item.IsWord)
		foreign := func(it unify.Item) bool { return !slices.Contains(own, it) }
		if node := at.members[i].node; node != parse.Nowhere && len(variables) >= most && !slices.ContainsFunc(variables, foreign) {
			best = node
			most = len(variables)
		}
	}
	return best
}

// write spells a notion. A run of words that has more than most bytes is shortened.
func (c *compiled) write(store *unify.Store, n notion, most int) string {
	names := variableNames{store: store, all: n}
	return hyper.OrEmpty(c.writeValue(&names, n, most))
}

// variableNames names the variables of one message.
type variableNames struct {
	store *unify.Store
	all   notion
}

// of returns the name of a variable's metanotion, numbered if the message has several variables over it.
func (v *variableNames) of(it unify.Item) string {
	name := v.store.Name(it.Sort())
	var namesakes notion
	for _, other := range v.all {
		if other.IsUnknown() && v.store.Name(other.Sort()) == name && !slices.Contains(namesakes, other) {
			namesakes = append(namesakes, other)
		}
	}
	if len(namesakes) > 1 {
		name += strconv.Itoa(slices.Index(namesakes, it) + 1)
	}
	return name
}

// writeValue spells some items, with their middle left out if they have more than most bytes.
func (c *compiled) writeValue(names *variableNames, items notion, most int) string {
	items = names.store.Unfold(items, most)
	if c.fitting(items, most) == len(items) {
		return c.spell(names, items)
	}
	return c.spell(names, items[:c.fitting(items, most/2)]) + " … " + c.spell(names, c.ending(items, most/2))
}

// fitting returns how many of the first items take no more than so many bytes.
func (c *compiled) fitting(items notion, bytes int) int {
	for i, it := range items {
		bytes--
		if it.IsWord() {
			bytes -= len(c.grammar.Text(it)) - 1
		}
		if bytes < 0 {
			return i
		}
	}
	return len(items)
}

// ending returns the last items that take no more than so many bytes.
func (c *compiled) ending(items notion, bytes int) notion {
	backwards := slices.Clone(items[max(len(items)-bytes, 0):])
	slices.Reverse(backwards)
	return items[len(items)-c.fitting(backwards, bytes):]
}

// spell writes words and variables, with spaces where the solver by letters has them.
func (c *compiled) spell(names *variableNames, items notion) string {
	var n hyper.Notion
	var marks strings.Builder
	for i, it := range items {
		if it.IsWord() {
			marks.WriteString(c.grammar.Text(it))
			continue
		}
		n = append(n.Append(hyper.Proto(marks.String())...), hyper.Item{Var: hyper.Var(i)})
		marks.Reset()
	}
	return hyper.Join(n.Append(hyper.Proto(marks.String())...), func(it hyper.Item) string {
		if it.IsVar() {
			return names.of(items[it.Var])
		}
		return c.lang.Spell(it.Marks)
	})
}

// describe writes a question that a member asked. Of a long context it shows only the end, which is the nearest.
func (s *search) describe(q question, member *hyper.Member) parse.Goal {
	names := variableNames{store: s.store}
	shown := make([]notion, len(q.args))
	for i, arg := range q.args {
		shown[i] = arg.Items
		if q.pattern.context[i] && s.fitting(arg.Items, parse.MessageValue) < int(arg.Length) {
			shown[i] = s.ending(s.store.Unfold(arg.Items, parse.MessageValue), shownContext)
		}
		names.all = append(names.all, shown[i]...)
	}
	var parts hyper.Notion
	for rest := q.pattern.notion; len(rest) > 0; {
		var text string
		words := slices.IndexFunc(rest, unify.Item.IsVariable)
		switch {
		case words < 0:
			words = len(rest)
			fallthrough
		case words > 0:
			text = s.writeValue(&names, rest[:words], parse.MessageValue)
			rest = rest[words:]
		default:
			i := rest[0].Number()
			text = s.writeValue(&names, shown[i], parse.MessageValue)
			if !slices.Equal(shown[i], q.args[i].Items) {
				text = "… " + text
			}
			rest = rest[1:]
		}
		parts = append(parts, hyper.Item{Marks: text})
	}
	text := hyper.OrEmpty(hyper.Join(parts, func(it hyper.Item) string { return it.Marks }))
	return parse.Goal{Member: member, Notion: text, Predicate: q.pattern.predicate, Node: q.node}
}

// rejected explains why the root has no answers.
func (s *search) rejected(root *goal, brief bool) engine.Outcome {
	b := root.blame
	if b == nil { // no member was refuted, but no values suit them all
		start := root.pattern.member
		return s.Refuted(root.node, parse.Goal{Member: start, Notion: start.Text, Node: root.node}, nil)
	}
	// Follow a refuted predicate down through those that it needed.
	var chain []*blame
	for g := b.goal; !brief && !g.isPhrase() && g.blame != nil && !slices.Contains(chain, g.blame); g = g.blame.goal {
		chain = append(chain, g.blame)
	}
	var reasons []parse.Goal
	for _, reason := range parse.LastReasons(chain) {
		reasons = append(reasons, s.describe(reason.question, reason.member))
	}
	return s.Refuted(b.phrase, s.describe(b.question, b.member), reasons)
}

// unknown names the goal that ran out: the first predicate under way or, if there is none, the last phrase.
func (s *search) unknown(err *limit.Error) engine.Outcome {
	if len(s.stack) < 2 {
		return parse.Undecided(s.Extent(s.Forest.Root()).Pos(), "'"+s.patterns[0].member.Text+"' is neither proved nor refuted", err)
	}
	phrase := s.Forest.Root()
	var outer *goal
	for _, outer = range s.stack[1:] {
		if !outer.isPhrase() {
			break
		}
		phrase = outer.node
	}
	var reached *parse.Goal
	if inner := s.stack[len(s.stack)-1]; inner != outer {
		described := s.describe(inner.question, inner.pattern.member)
		reached = &described
	}
	return s.Unsettled(phrase, s.describe(outer.question, outer.pattern.member), reached, err)
}

// stuck names the innermost member that waits for values which nothing brings.
func (s *search) stuck(root *goal) engine.Outcome {
	err := &limit.Error{Message: "it waits for values that nothing brings; a hint may be wrong"}
	b := &blame{question: root.question, member: root.pattern.member, goal: root}
	phrase := root.node
	for seen := map[*goal]bool{}; b.goal != nil && b.goal.stuckAt != nil && !seen[b.goal]; {
		seen[b.goal] = true
		b = b.goal.stuckAt
		if b.isPhrase() {
			phrase = b.node
		}
	}
	if b.goal == root {
		return parse.Undecided(s.Extent(phrase).Pos(), "'"+b.member.Text+"' is neither proved nor refuted", err)
	}
	return s.Unsettled(phrase, s.describe(b.question, b.member), nil, err)
}

// nameAssumptions adds a note with the assumptions that a verdict rests on.
func (s *search) nameAssumptions(o *engine.Outcome, text diag.Text) {
	if o.Verdict == spec.Unknown {
		return
	}
	s.assumed[hyper.Set] = s.store.UsedSet
	// A derivation by words is a derivation. But only by words do values differ, or does a list have no other entries.
	needsWords := o.Verdict == spec.Reject
	for _, claim := range []hyper.Claim{hyper.Differ, hyper.NoPrefix, hyper.NoInfix, hyper.Table} {
		needsWords = needsWords || s.assumed[claim]
	}
	s.assumed[hyper.ByWords] = needsWords
	var names []string
	for _, a := range s.lang.Assumptions {
		// A syntax error may be due to any meaning, since those have shaped the skeleton.
		used := s.assumed[a.Claim] || o.IsSyntaxError() && a.Claim == hyper.Equal
		if used && !slices.Contains(names, string(a.Claim)) {
			names = append(names, string(a.Claim))
		}
	}
	if len(names) > 0 {
		o.Diagnostics.Notef(text.At(0, 0), diag.Assumed, "the verdict rests on what the spec assumes: %s", diag.Join(names, "and"))
	}
}
