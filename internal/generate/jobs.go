package generate

import "cmp"

// These are the jobs that a worker can be given. Which are done, and on what, is decided in plan.go.

// drawPrograms draws sentences from nothing.
func (w *worker) drawPrograms(g *source) {
	c := w.changerFor(g)
	for range burst {
		c.workOn(nil)
		w.tryTree(g, c.draw(g.Start, w.small(usualTokens/2+4*w.dry)))
	}
}

// cover makes a short sentence with each of some productions.
func (w *worker) cover(g *source, productions []int32) {
	c := w.changerFor(g)
	for _, p := range productions {
		if g.Length(g.right(p)...)+g.ContextLength(g.Productions[p].Left) > maxTokens {
			continue
		}
		c.workOn(nil)
		if root := c.fit(g.Start, c.fill(p, noRoom, -1, nil)); root != nil {
			w.try(w.fromTree(g, root))
		}
	}
}

// seekObserver writes a marker into short sentences, or into a kept program.
func (w *worker) seekObserver(g *source, marker *phrase, model *specimen) {
	c := w.changerFor(g)
	for range 2 * burst {
		var root *phrase
		if model == nil {
			c.workOn(nil)
			root = c.embed(g.Start, marker, w.small(8))
		} else if host := model.read(g).outline; host != nil {
			c.workOn(host)
			root = c.mark(marker)
		}
		if root == nil || root.size > w.ceiling.size || g.observer != nil && root.size >= g.observer.root().size {
			continue
		}
		candidate := w.fromTree(g, root)
		candidate.marker = marker
		w.try(candidate)
	}
}

// stray changes the tokens or the layout of a program.
func (w *worker) stray(g *source, parent *specimen) {
	words := g.cut(parent.Text)
	for range burst {
		if w.config.Layout && w.chance(35) {
			w.try(candidate{Trial: &Trial{Text: w.relaid(g, parent.Text), NearMiss: parent.InLanguage()}, source: g})
			continue
		}
		// Once new programs are hard to come by, they may be several changes away.
		edits := 1 + w.small(min(w.dry, usualTokens))
		edited := words
		for range edits {
			if len(edited) < maxTokens/2 {
				edited = w.editWords(g, edited)
			}
		}
		if len(edited) <= w.ceiling.size {
			c := w.fromWords(g, edited)
			c.NearMiss = edits == 1 && parent.InLanguage()
			w.try(c)
		}
	}
}

// trim tries shorter forms of a program.
func (w *worker) trim(g *source, parent *specimen) {
	c := w.changerFor(g)
	host := parent.read(g).outline
	for range burst {
		c.workOn(host)
		root := c.cut()
		if root == nil {
			continue
		}
		candidate := w.fromTree(g, root)
		candidate.NearMiss = parent.InLanguage() && host.root().size == parent.Size
		if f := w.try(candidate); f != nil && f.improves && f.cost <= parent.cost && candidate.root != nil {
			host = newOutline(root)
		}
	}
}

// look shows the names and phrases of a program. What shows something and does
// no harm stays in, and the program with all of that is kept to be varied: the
// effect of any change then shows at once.
func (w *worker) look(g *source, parent *specimen) {
	const mostShown = 6
	c := w.changerFor(g)
	host := parent.read(g).outline
	c.workOn(host)
	var fullest *finding
	shown := 0
	for _, l := range c.looks() {
		c.workOn(host)
		root := c.take(l, parent.read(g).outline)
		f := w.tryTree(g, root)
		before := parent.Outcomes[g.spec]
		if fullest != nil {
			before = fullest.Outcomes[g.spec]
		}
		if f != nil && f.Clean && l.list >= 0 && shown < mostShown && !f.Outcomes[g.spec].SameMeaning(before) {
			fullest = f
			host = newOutline(root)
			shown++
		}
	}
	if fullest != nil {
		fullest.unobserved = parent
	}
}

// manner says how a program is varied.
type manner uint8

const (
	freely   manner = iota
	narrowly        // with few productions beside its own, and often with something shown
	slightly        // in single tokens and operators
)

// vary tries a burst of changes of a program. It goes on from a change that
// reaches a new goal or, in a hunt, that carries the wrong value further.
func (w *worker) vary(g *source, parent *specimen, how manner) {
	c := w.changerFor(g)
	host := parent.read(g)
	if how == narrowly {
		w.narrow(c, host)
	}
	reach := 0
	if w.prey != nil {
		reach = w.prey.mutant.reach
	}
	for drafts := 0; drafts < 4*burst && len(w.findings) < burst; drafts++ {
		f := w.tryChange(c, parent, host, how)
		if f != nil && w.prey == nil && len(f.novel) > 0 && f.Clean && f.read(g).outline != nil {
			parent = f.specimen
			host = f.read(g)
		}
		if f == nil || w.prey == nil || len(f.chases) == 0 || f.chases[0].mutantName != (mutantName{w.prey.side, w.prey.mutant.id}) {
			continue
		}
		chase := f.chases[0]
		if chase.killed > survives {
			return
		}
		if chase.reach >= reach && f.read(g).outline != nil {
			reach = chase.reach
			parent = f.specimen
			host = f.read(g)
		}
	}
}

// tryChange makes one change or a few, and runs the program if the filter lets it through.
func (w *worker) tryChange(c *changer, parent *specimen, host *reading, how manner) *finding {
	kinds := changeByShare
	if how == slightly {
		kinds = nudges
	}
	root := c.change(host.outline, kinds)
	changes := 1
	for ; w.chance(25) && root.size <= largestChanged; changes++ {
		root = c.change(newOutline(root), kinds)
	}
	if how == narrowly && w.chance(25) {
		c.workOn(newOutline(root))
		if shown := c.observe(); shown != nil {
			root = shown
			changes++
		}
	}
	w.work += int64(changes) * (draftSteps + draftTokenSteps*int64(root.size))
	if root.size > min(max(largestChanged, parent.Size), w.ceiling.size) {
		return nil
	}
	traits := c.newTraits(root, host)
	if !w.filter.passes(w.dice, traits) {
		return nil
	}
	candidate := w.fromTree(c.source, root)
	if parent.Clean { // or else a failure need not be due to the change
		candidate.traits = traits
	}
	candidate.NearMiss = changes == 1 && parent.InLanguage()
	f := w.try(candidate)
	if f == nil || f.InLanguage() || !f.improves && !w.chance(repairShare) {
		return f
	}
	return cmp.Or(w.repair(c, f.specimen), f)
}
