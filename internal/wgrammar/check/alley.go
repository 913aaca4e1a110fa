package check

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Past these bounds a pattern is taken to be alive, so that no finding is a guess.
const (
	// memberSteps bounds the work for one member, at a few times what any of ALGOL 68 needs.
	memberSteps = 8_000_000
	// patternSteps is the price of a pattern, beside that of its links.
	patternSteps = 400
	// maxDepth is how many steps that do not shorten a notion are followed.
	maxDepth = 8
	// maxSize bounds a pattern that is reached by such steps, in bytes.
	maxSize = 256
	// smallAutomaton is the size up to which it is cheap to follow any value of a metanotion.
	smallAutomaton = 200
)

// A deadEnd is a specialised member that matches nothing.
type deadEnd struct {
	notion hyper.Notion
	member *hyper.Member // of which it is an instance
}

// circular stands for the dead end of a pattern that leads only back to itself.
var circular = &deadEnd{}

// An explorer proves that patterns are dead: that each of their derivations meets
// a dead end. It searches an AND-OR graph depth first, with a table of results.
// A pattern is dead if all rules that it matches are, once they are specialised
// to it; a rule is dead if all its alternatives are; and an alternative is dead
// if some member is. So "itme list" is dead, given
//
//	NOTION list: NOTION; NOTION list, NOTION.
//
// because both alternatives have the member "itme", which matches nothing.
//
// A pattern that is met again on the way down is assumed to be dead if every step
// since has shortened the notion, as a proof by induction on its length. Only
// the other steps count towards the depth. The search by words asks less: that some
// step on the way round takes a value apart. Such a pattern derives nothing either,
// since no derivation from it ends, and the step shows a recursion that lacks its base.
type explorer struct {
	*xref.Linker
	// anyPart changes the question to whether some part of a pattern is dead, as
	// "itme" is in "itme option". Only general rules are followed, while they
	// shorten the notion, and one dead alternative is enough.
	anyPart bool
	// accidents, if not nil, tells the matches that are left out because they cut into a word.
	accidents *accidents
	steps     int64 // for one member
	// whole is the explorer without anyPart, which may be this one. It tells the
	// members that are dead as they are written, and are reported for that.
	whole *explorer

	results    map[string]result        // by the key of a pattern
	users      map[*hyper.Rule][]string // the keys of the patterns that may use each rule
	deadKeys   []string                 // of the results that are dead, in the order found
	path       map[string]*visit        // the patterns that are being explored
	depth      int
	reductions int   // the steps on the path that take a value apart
	reserve    int64 // what is left of the budget when the member in hand is given up
	cutoffs    int   // grows whenever a result depends on a bound
}

type result struct {
	end *deadEnd // nil for alive
	// cutoffDepth is the depth of the search, if a bound cut that short, and
	// otherwise 0. From a smaller depth it is worth searching again.
	cutoffDepth int
}

type visit struct {
	depth      int
	reductions int
	assumed    bool // something below has counted on the pattern's being dead
}

func newExplorer(linker *xref.Linker, steps int64) *explorer {
	x := &explorer{Linker: linker, steps: steps, results: map[string]result{}, users: map[*hyper.Rule][]string{}, path: map[string]*visit{}}
	x.whole = x
	return x
}

// forParts returns the explorer that looks for dead parts, and relies on this one.
func (x *explorer) forParts() *explorer {
	parts := newExplorer(x.Linker, x.steps)
	parts.accidents = x.accidents
	parts.anyPart = true
	parts.whole = x
	return parts
}

// Futile returns a test of whether a rule meets a dead end in every alternative, once specialised.
func Futile(linker *xref.Linker) skeleton.Futile {
	x := newExplorer(linker, memberSteps)
	forSkeleton := linker.Budget().Left() / 4 * 3
	return func(rule *hyper.Rule, s hyper.Substitution, shift int) bool {
		if linker.Budget().Left() < forSkeleton {
			return false
		}
		x.allowSteps()
		return x.deadRule(specialised{rule, s, shift}) != nil
	}
}

func (x *explorer) allowSteps() { x.reserve = max(x.Budget().Left()-x.steps, 0) }

// forgetUsersOf drops the results of the patterns that may use a rule. They passed
// over its members, which are followed only while they are on the path, and so
// would hide from one of those members that it leads back to itself.
func (x *explorer) forgetUsersOf(rule *hyper.Rule) {
	for _, key := range x.users[rule] {
		delete(x.results, key)
	}
	delete(x.users, rule)
}

// explore returns a dead end that proves an instance of a member dead, or nil.
func (x *explorer) explore(n hyper.Notion, m *hyper.Member) *deadEnd {
	x.allowSteps()
	return x.deadPattern(n, m)
}

// deadPattern answers from the links, the table or the path if it can, and otherwise searches.
func (x *explorer) deadPattern(n hyper.Notion, m *hyper.Member) *deadEnd {
	if x.depth > 0 && n.Size() > maxSize {
		x.cutoffs++
		return nil
	}
	n, _ = n.Canonical()
	links := x.accidents.without(n, x.Links(n))
	if len(links) == 0 {
		if x.Symbolic(n) == xref.Some {
			return nil // a member need not have a representation for each of its values
		}
		return &deadEnd{n, m}
	}
	key := n.Key()
	if r, known := x.results[key]; known && r.cutoffDepth <= x.depth {
		x.cutoffs += r.cutoffDepth // what rests on a result that was cut short is cut short too
		return r.end
	}
	// A pattern that leads back to itself is the induction hypothesis; see explorer.
	if earlier := x.path[key]; earlier != nil {
		lacksBase := x.accidents != nil && earlier.reductions < x.reductions
		if earlier.depth < x.depth && !lacksBase {
			return nil // it has not only shortened, so it may descend for ever
		}
		earlier.assumed = true
		return circular
	}
	if x.depth <= maxDepth {
		x.Bill(patternSteps + 4*len(key))
	}
	if x.depth > maxDepth || x.Budget().Left() <= x.reserve {
		x.cutoffs++
		return nil
	}
	for _, link := range links {
		x.users[link.Rule] = append(x.users[link.Rule], key)
	}
	return x.search(key, func() *deadEnd { return x.deadLinks(n, m, links) })
}

// search runs the search below a pattern, with that on the path, and enters the result in the table.
func (x *explorer) search(key string, below func() *deadEnd) *deadEnd {
	deadBefore := len(x.deadKeys)
	cutoffsBefore := x.cutoffs
	v := &visit{depth: x.depth, reductions: x.reductions}
	x.path[key] = v
	end := below()
	delete(x.path, key)

	r := result{end: end}
	if end == nil && x.cutoffs > cutoffsBefore {
		r.cutoffDepth = x.depth
	}
	x.results[key] = r
	switch {
	case end != nil:
		x.deadKeys = append(x.deadKeys, key)
	case v.assumed:
		// The assumption was wrong, so all that was found dead below is in doubt.
		for _, doubtful := range x.deadKeys[deadBefore:] {
			delete(x.results, doubtful)
		}
		x.deadKeys = x.deadKeys[:deadBefore]
	}
	return end
}

// A specialised rule has values for some of its variables, which are numbered from shift.
type specialised struct {
	rule   *hyper.Rule
	values hyper.Substitution
	shift  int
}

// deadLinks tries each rule of a pattern in each case. It returns the first dead
// end that is not circular, if all are dead.
func (x *explorer) deadLinks(n hyper.Notion, m *hyper.Member, links []xref.Link) *deadEnd {
	notFollowed := func(link xref.Link) bool { return link.Rule == nil || x.anyPart && !x.IsGeneral(link.Rule) }
	if slices.ContainsFunc(links, notFollowed) {
		return nil
	}
	found := circular
	isDead := func(use specialised) bool {
		end := x.deadRule(use)
		if end != nil && found == circular {
			found = end
		}
		return end != nil
	}

	// Cases that cut inside a value are costly and seldom alive, so they come last.
	var inside []specialised
	onlyInside := true
	for _, link := range links {
		for _, values := range x.cases(n, link) {
			use := specialised{link.Rule, values, n.Width()}
			if x.CutsInside(values) {
				inside = append(inside, use)
				continue
			}
			onlyInside = false
			if !isDead(use) {
				return nil
			}
		}
	}
	for _, use := range inside {
		if !isDead(use) {
			return nil
		}
	}
	if onlyInside && !x.HasDerived(n) {
		return &deadEnd{n, m} // it matches only by accident, as "short" has an "or" in it
	}
	return found
}

// cases lists what a pattern tells of the variables of a left side: the values
// that single pieces give, joined with each case of one piece that has several variables.
// For "where a and b and c" and "WHETHER THING1 and THING2", both cases have WHETHER = where;
// one has THING1 = a, and the other THING1 = a and b.
func (x *explorer) cases(n hyper.Notion, link xref.Link) []hyper.Substitution {
	common := hyper.Substitution{}     // from pieces whose right side is one variable
	cases := []hyper.Substitution{nil} // one that says nothing, until a piece is split
	var split hyper.Notion             // the rule's side of that piece
	selects := func(it hyper.Item) bool { return x.Selects(link.Rule, it.Var-hyper.Var(n.Width())) }
	for _, piece := range link.Pieces {
		_, ground := piece.Left.Ground()
		variable, single := piece.Right.Single()
		_, hasValue := common[variable.Var]
		isUnsplit := len(cases) == 1 && cases[0] == nil
		switch {
		case single && !hasValue && (ground || x.isWorthFollowing(piece.Left, variable.Meta, selects(variable))):
			common[variable.Var] = piece.Left
		case !single && isUnsplit:
			wanted := func(it hyper.Item) bool { return ground || selects(it) }
			cases = x.Cases(piece, wanted, hyper.Var(n.Width()+len(link.Rule.Vars)))
			split = piece.Right
		}
	}
	for i, own := range cases {
		cases[i] = maps.Clone(common)
		maps.Copy(cases[i], own)
	}
	return slices.DeleteFunc(cases, func(s hyper.Substitution) bool { return x.accidents.cutsWord(link.Rule, split, s) })
}

// isWorthFollowing reports whether to put a value in the place of a variable over
// m. It must say more than the variable does, and not cost too much to link.
func (x *explorer) isWorthFollowing(value hyper.Notion, m hyper.Meta, selects bool) bool {
	_, isOneVariable := value.Single()
	switch {
	case x.HasDerived(value):
		return selects
	case selects:
		return !isOneVariable || x.Fits(value, m)
	case x.Info[m].Class == meta.Finite:
		return x.Fits(value, m)
	case x.CatchAll(m) || x.Exhausted():
		return false
	}
	return len(x.DFA(m, meta.Forward).Edges) <= smallAutomaton && x.Fits(value, m)
}

// deadRule returns a dead end if every alternative has one or, with anyPart, if some does.
func (x *explorer) deadRule(use specialised) (found *deadEnd) {
	for _, a := range use.rule.Alternatives {
		end := x.deadAlternative(a, use)
		if end == nil && !x.anyPart {
			return nil
		}
		if end != nil && (found == nil || found == circular) {
			found = end
		}
	}
	return found
}

// deadAlternative returns a dead end of some member that is dead because of the
// values put into it. A member that is dead whatever its values is reported by
// itself, and is not held against the patterns that lead to it.
func (x *explorer) deadAlternative(a *hyper.Alternative, use specialised) (found *deadEnd) {
	for _, m := range a.Members {
		written, _ := m.Notion.Canonical()
		instance, _ := use.values.Apply(m.Notion.Shift(use.shift)).Canonical()
		if slices.Equal(written, instance) && x.path[written.Key()] == nil {
			continue // the values change nothing in it
		}
		end := x.step(a.Rule.Left.Notion, m, instance)
		if end == circular {
			found = circular
		} else if end != nil && !x.isDeadAsWritten(written, m) {
			return end
		}
	}
	return found
}

// step goes from a left side to an instance of one of its members.
func (x *explorer) step(left hyper.Notion, m *hyper.Member, instance hyper.Notion) *deadEnd {
	isShorter := shortens(left, m.Notion)
	if isShorter || len(hyper.VariablesOnlyIn(left, m.Notion)) > 0 {
		x.reductions++
		defer func() { x.reductions-- }()
	}
	switch {
	case isShorter:
		return x.deadPattern(instance, m)
	case x.anyPart:
		return nil
	}
	return x.deadOneDeeper(instance, m)
}

func (x *explorer) deadOneDeeper(n hyper.Notion, m *hyper.Member) *deadEnd {
	x.depth++
	end := x.deadPattern(n, m)
	x.depth--
	return end
}

func (x *explorer) isDeadAsWritten(written hyper.Notion, m *hyper.Member) bool {
	if x.whole.path[written.Key()] != nil {
		return false // that is the question in hand
	}
	x.whole.reserve = x.reserve
	return x.whole.deadOneDeeper(written, m) != nil
}

// shortens reports whether a member has fewer marks than its left side, whatever the values.
func shortens(left, member hyper.Notion) bool {
	addsValue := func(it hyper.Item) bool { return it.IsVar() && member.Count(it.Var) > left.Count(it.Var) }
	return member.MarkBytes() < left.MarkBytes() && !slices.ContainsFunc(member, addsValue)
}
