package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// An example is looked for among few and short values: one that is hard to find helps no reader.
const (
	valuesTried  = 6
	exampleTries = 2000
	longestTried = 1 << 14
)

type search struct {
	*Linker
	env   []rope.Value
	tries int
}

// Samples returns the shortest few values of a metanotion.
func (l *Linker) Samples(m hyper.Meta) []string {
	values, ok := l.samples[m]
	if !ok && l.Info[m].Shortest <= longestTried {
		values, _ = l.First(m, valuesTried, l.budget)
		l.samples[m] = values
	}
	return values
}

// instances tries values for the unknown variables of n, until found says so.
// Those tuples come first whose places in the lists of samples have the least sum.
func (s *search) instances(n hyper.Notion, found func(rope.Value) bool) bool {
	unknown := slices.DeleteFunc(hyper.Variables(n), func(it hyper.Item) bool { return s.env[it.Var] != rope.Unknown })
	var assign func(vars []hyper.Item, sum int) bool
	assign = func(vars []hyper.Item, sum int) bool {
		if len(vars) == 0 {
			s.tries--
			return sum == 0 && found(s.store.Build(n, s.env))
		}
		defer func() { s.env[vars[0].Var] = rope.Unknown }()
		for i, marks := range s.Samples(vars[0].Meta) {
			if i > sum || s.tries <= 0 {
				break
			}
			s.env[vars[0].Var] = s.store.Of(marks)
			if (len(vars) > 1 || i == sum) && assign(vars[1:], sum-i) {
				return true
			}
		}
		return false
	}
	for sum := range valuesTried {
		if assign(unknown, sum) {
			return true
		}
	}
	return false
}

// matches reports whether found says so for some way in which n is v.
func (s *search) matches(n hyper.Notion, v rope.Value, found func() bool) (ok bool) {
	s.store.Match(n, v, s.env, false, func() bool {
		s.tries--
		ok = found()
		return !ok && s.tries > 0
	})
	return ok
}

func (s *search) solve(pieces []Equation, found func() bool) bool {
	if len(pieces) == 0 {
		return found()
	}
	known := func(n hyper.Notion) bool {
		return !slices.ContainsFunc(n, func(it hyper.Item) bool { return it.IsVar() && s.env[it.Var] == rope.Unknown })
	}
	at := max(slices.IndexFunc(pieces, func(e Equation) bool { return known(e.Left) || known(e.Right) }), 0)
	e, others := pieces[at], slices.Delete(slices.Clone(pieces), at, at+1)
	rest := func() bool { return s.solve(others, found) }
	if known(e.Right) || !known(e.Left) && e.Right.Size() > e.Left.Size() {
		e = Equation{e.Right, e.Left}
	}
	if s.instances(e.Left, func(v rope.Value) bool { return s.matches(e.Right, v, rest) }) {
		return true
	}
	if known(e.Left) {
		return false
	}
	if s.instances(e.Right, func(v rope.Value) bool { return s.matches(e.Left, v, rest) }) {
		return true
	}
	s.tries = max(s.tries, 2)
	v := s.store.Of(s.shortest(e))
	return s.matches(e.Left, v, func() bool { return s.matches(e.Right, v, rest) })
}

// Example looks for a protonotion that proves a link of a pattern.
func (l *Linker) Example(pattern hyper.Notion, link Link) (marks string, ok bool) {
	limit.Catch(func() { marks, ok = l.example(pattern, link) })
	return marks, ok
}

func (l *Linker) example(pattern hyper.Notion, link Link) (marks string, ok bool) {
	s := search{l, make([]rope.Value, pattern.Width()+link.Notion.Width()), exampleTries}
	ok = s.solve(link.Pieces, func() bool {
		s.tries = max(s.tries, 1)
		return s.instances(pattern, func(v rope.Value) bool {
			marks = l.store.String(v)
			return l.Matches(link.Notion, marks, 1) > 0 && !(link.Guarded && l.Symbolic(hyper.Proto(marks)) == All)
		})
	})
	return marks, ok
}

// Twofold looks for a protonotion that a hypernotion matches in two ways.
func (l *Linker) Twofold(n hyper.Notion) (marks string, ok bool) {
	limit.Catch(func() { marks, ok = l.twofold(n) })
	return marks, ok
}

func (l *Linker) twofold(n hyper.Notion) (marks string, ok bool) {
	if len(hyper.Variables(n)) < 2 {
		return "", false
	}
	pieces, _ := l.Cut(Equation{n, n.Shift(n.Width())})
	for _, piece := range pieces {
		if len(hyper.Variables(piece.Left)) < 2 {
			continue
		}
		s := search{l, make([]rope.Value, n.Width()), exampleTries / 10}
		if s.instances(piece.Left, func(v rope.Value) bool {
			return l.Matches(piece.Left, l.store.String(v), 2) == 2 && s.instances(n, func(v rope.Value) bool {
				marks = l.store.String(v)
				return l.Matches(n, marks, 2) == 2
			})
		}) {
			return marks, true
		}
	}
	return "", false
}

// shortest returns a shortest string that the automata of both sides accept.
func (l *Linker) shortest(e Equation) string {
	var g product
	l.load(&g.sides[0], e.Left)
	l.load(&g.sides[1], e.Right)
	type visit struct {
		at     [2]place
		parent int
		read   byte
	}
	var queue []visit
	seen := map[[2]place]bool{}
	add := func(as, bs []place, parent int, read byte) {
		for _, a := range as {
			for _, b := range bs {
				if at := [2]place{a, b}; !seen[at] && g.viable(at) {
					seen[at], queue = true, append(queue, visit{at, parent, read})
				}
			}
		}
	}
	add(g.sides[0].enter[0], g.sides[1].enter[0], -1, 0)
	for i := 0; i < len(queue) && l.budget.Spend(4); i++ {
		a, b := queue[i].at[0], queue[i].at[1]
		if g.sides[0].ended(a) {
			var marks []byte
			for v := queue[i]; v.parent >= 0; v = queue[v.parent] {
				marks = append(marks, v.read)
			}
			slices.Reverse(marks)
			return string(marks)
		}
		var edges []meta.Edge
		if atom := g.sides[0].atoms[a.atom]; atom.part != nil {
			edges = atom.part.dfa.Edges[a.state]
		} else {
			edges = []meta.Edge{{Byte: atom.Marks[0]}}
		}
		for _, edge := range edges {
			if state := g.sides[1].read(b, edge.Byte); state != meta.Dead {
				add(g.sides[0].after(nil, place{a.atom, edge.To}), g.sides[1].after(nil, place{b.atom, state}), i, edge.Byte)
			}
		}
	}
	return ""
}
