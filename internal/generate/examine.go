package generate

import (
	"math/bits"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const (
	// The cost of a program is mostly that of its tokens. More is added, so that one which ends well is preferred.
	tokenCost                 = 4
	uncleanCost, rejectedCost = 20 * tokenCost, 1000 * tokenCost
	// goalSteps is the work of noting that a program reaches a goal.
	goalSteps = 2
)

// candidate is a program that has not been run.
type candidate struct {
	*Trial
	source *source
	root   *phrase // that it was written from, or nil
	traits []trait // that the filter is to learn about
	marker *phrase // if it is meant to become the observer
	hinted bool    // it comes from a comparison in the run of another
}

// finding is what running a candidate has shown. It is made by a worker, which
// only reads the state of the search, and is learnt after the round.
type finding struct {
	*specimen
	source   *source
	proposed candidate
	traits   []trait
	work     int64
	slow     bool // a spec that only decides membership took long

	hits     []*goal
	novel    []goalName
	improves bool // it reaches a new goal, or an old one more cheaply
	infected []mutantName
	reached  []probe.MutantID // of those that Hunt asks for, the ones that only now get a program
	chases   []chase
	hints    []hint
	observer *observer
	ending   ending
	operand  *shownOperand
	// unobserved is the program that this one shows all the names of, or nil.
	unobserved *specimen
	// runWork has, by side, the work of the run.
	runWork []int64
}

// examine runs a candidate on all sides, and notes the goals that it reaches.
func (w *worker) examine(c candidate, attempt int) *finding {
	t := c.Trial
	f := &finding{specimen: w.newSpecimen(t), source: c.source, proposed: c, traits: c.traits}
	t.Outcomes = make([]engine.Outcome, len(w.sides))
	for i, s := range w.sides {
		w.records[i].Ignore(s.ignored)
		w.records[i].Start(probe.NoMutant)
		var work int64
		t.Outcomes[i], work = s.run(t, w.records[i], s.limit(t, attempt, w.config.Work), w.config.Work)
		f.work += work
		f.isHeavy = f.isHeavy || w.config.Work.Steps == 0 && work > 3*s.steps+runSteps+tokenSteps*int64(t.Size)
		f.runWork = append(f.runWork, work)
		f.slow = f.slow || !s.Definition.HasResults() && (work > mostFirstSteps || t.Outcomes[i].Verdict == spec.Unknown)
	}
	// A program is as good as the side whose syntax it came from finds it.
	home := w.sides[c.source.spec]
	t.Clean = home.endsWell(t, t.Outcomes[home.index], w.records[home.index])
	f.ending = endingOf(t, t.Outcomes[home.index], w.records[home.index])
	isSentence := func(o engine.Outcome) bool { return o.Verdict != spec.Unknown && !o.IsSyntaxError() }
	if t.Given != nil || t.Size > maxTokens || !slices.ContainsFunc(t.Outcomes, isSentence) {
		return f
	}
	if c.root == nil {
		if r := f.read(c.source); r.outline != nil {
			c.root = r.root()
		}
	}
	w.appraise(f, c.root)
	for _, s := range w.sides {
		if isSentence(t.Outcomes[s.index]) {
			w.noteRules(f, s)
			w.noteSites(f, s)
		}
	}
	var flows []goalName
	if c.root != nil && t.InLanguage() {
		flows = c.source.flows(newOutline(c.root), home)
		for _, flow := range flows {
			w.note(f, flow)
		}
		w.notePairs(f, c.root)
		f.operand = c.source.operandOf(f, c.root)
	}
	w.noteLeads(f, flows)
	w.noteWanted(f)
	f.work += goalSteps * int64(len(f.hits)+len(f.novel))
	if c.marker != nil && c.root != nil && showsMarker(t.Outcomes[home.index], c.marker) {
		f.observer = c.source.newObserver(f.specimen, c.marker, w.endings(t))
	}
	return f
}

// appraise works out the cost of a program as a specimen.
func (w *worker) appraise(f *finding, root *phrase) {
	f.cost = tokenCost * f.Size
	switch {
	case !f.InLanguage():
		// One that fails a single condition says more about that condition.
		home := w.sides[f.source.spec]
		f.cost += rejectedCost
		for _, rule := range f.Outcomes[home.index].Used {
			if home.rules[rule].Kind == engine.Condition {
				f.cost += rejectedCost
			}
		}
	case !f.Clean || f.isHeavy:
		f.cost += uncleanCost
	}
	if root == nil {
		return
	}
	for _, word := range root.words() {
		if f.source.class(word.Terminal) == name {
			f.names++
		}
		if f.source.class(word.Terminal) > choice {
			f.cost += len(word.Text) / 2
		}
	}
}

func (w *worker) endings(t *Trial) []ending {
	endings := make([]ending, len(w.sides))
	for i := range endings {
		endings[i] = endingOf(t, t.Outcomes[i], w.records[i])
	}
	return endings
}

// note adds a goal to those that a program reaches.
func (w *worker) note(f *finding, name goalName) {
	if g := w.goals[name.key]; g != nil {
		f.hits = append(f.hits, g)
		f.improves = f.improves || f.cost < g.best.cost
	} else {
		f.novel = append(f.novel, name)
		f.improves = true
	}
}

// noteRules notes the rules that a side used, and the reason for its verdict.
func (w *worker) noteRules(f *finding, s *side) {
	o := &f.Outcomes[s.index]
	for _, rule := range o.Used {
		if key := s.ruleKeys[rule]; !s.akin || s.edited[key] {
			w.note(f, goalName{key: key, rule: key, side: s})
		}
	}
	if o.Cause != (diag.Pos{}) && !s.akin {
		line := value.Mix(uint64(o.Cause.Line()), uint64(s.index))
		w.note(f, goalName{key: value.Mix(line, probe.Hash(string(o.Verdict))), rule: line, side: s})
	}
	if o.Verdict == spec.Accept && s.index == f.source.spec {
		// Long programs are kept too. Where there are no trees, they are the only way to longer ones.
		const sizes = 0x517e
		w.note(f, goalName{key: sizes + uint64(min(f.Size, usualTokens/2)), rule: sizes, side: s})
	}
}

// noteSites notes what happened inside a side's expressions.
func (w *worker) noteSites(f *finding, s *side) {
	run := w.records[s.index]
	for _, id := range run.Reached {
		if s.twins[id] != probe.NoSite {
			continue
		}
		site := &s.table.Sites[id]
		if site.InMachine && !w.config.Results {
			continue
		}
		for features := run.Record(id).Features; features != 0; features &= features - 1 {
			feature := uint64(bits.TrailingZeros64(features))
			name := goalName{key: site.Key + feature, rule: site.Rule, side: s}
			if site.IsTest {
				name.opposite = site.Key + 1 - feature
			}
			w.note(f, name)
		}
	}
	for _, id := range run.Infected {
		if g := s.mutants[id]; g != nil {
			f.hits = append(f.hits, g)
			f.improves = f.improves || f.cost < g.best.cost
		} else {
			f.infected = append(f.infected, mutantName{s, id})
			f.improves = true
		}
	}
}

// notePairs notes each production at each position of another.
func (w *worker) notePairs(f *finding, p *phrase) {
	g := f.source
	if p.size == 0 || len(g.Productions) > mostPairedProductions {
		return
	}
	rule := value.Mix(uint64(g.index), uint64(p.production))
	for at, child := range p.children {
		if child.isToken() {
			continue
		}
		child = child.core()
		w.note(f, goalName{key: value.Mix(rule+uint64(at), uint64(child.production)), rule: rule, side: w.sides[g.spec]})
		w.notePairs(f, child)
	}
}

// flows returns a goal for each mention of a name after its first: the place of
// the mention before, its own place, and the outermost construct that it lies in and
// the other does not. So "a parameter is assigned to inside a loop" is a goal.
func (g *source) flows(o outline, home *side) (flows []goalName) {
	type mention struct {
		spot
		place uint64
	}
	var mentions []mention
	for i, token := range o {
		if !g.isName(token.phrase) || o.root().size == 1 {
			continue
		}
		top := o[o.topOfChain(i)]
		this := mention{token, value.Mix(uint64(o[top.parent].production), uint64(top.at)<<8|uint64(g.index))}
		at := slices.IndexFunc(mentions, func(m mention) bool { return m.text == token.text })
		if at < 0 {
			mentions = append(mentions, this)
			continue
		}
		before := mentions[at]
		mentions[at] = this
		construct := int32(-1)
		for above := top.parent; above >= 0 && o[above].from > before.from; above = o[above].parent {
			if !g.isList(o[above].symbol) && len(o[above].children) > 1 {
				construct = o[above].production
			}
		}
		flows = append(flows, goalName{key: value.Mix(value.Mix(before.place, this.place), uint64(construct)), rule: this.place, side: home})
	}
	return flows
}

// mostPairedProductions is the size of grammar beyond which the pairs are too many to be goals.
const mostPairedProductions = 2000

// differ reports whether two outcomes are known to differ in what the search is about.
func (s *Search) differ(a, b engine.Outcome) bool {
	switch {
	case a.Verdict == spec.Reject || b.Verdict == spec.Reject:
		return a.Admits() || b.Admits()
	case a.Verdict == spec.Unknown || b.Verdict == spec.Unknown || !s.config.Results:
		return false
	}
	return !a.SameMeaning(b)
}
