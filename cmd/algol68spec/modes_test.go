package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
)

var modePrograms = flag.Int("programs", 300, "how many random mode declarations to try")

// A head is the first word of a declarer, or the name of a mode.
type head string

const (
	refHead    head = "REF"
	procHead   head = "PROC" // the last part is what it yields
	structHead head = "STRUCT"
	unionHead  head = "UNION"
	rowHead    head = "[]"
	flexHead   head = "FLEX []"
)

type declarer struct {
	head  head
	parts []*declarer
}

// A victal says which bounds a declarer has.
type victal int

const (
	actual victal = iota
	virtual
	formal
)

func randomDeclarer(r *rand.Rand, names []head, depth int) *declarer {
	if depth == 0 || r.IntN(4) == 0 {
		leaves := slices.Concat(names, names, names, []head{"INT", "INT", "REAL", "STRING", "BITS"})
		return &declarer{head: leaves[r.IntN(len(leaves))]}
	}
	heads := []head{refHead, refHead, refHead, structHead, structHead, structHead, procHead, procHead, unionHead, unionHead, rowHead, flexHead}
	d := &declarer{head: heads[r.IntN(len(heads))]}
	more := map[head]int{structHead: r.IntN(2), procHead: r.IntN(2), unionHead: 1 + r.IntN(2)}[d.head]
	for range 1 + more {
		d.parts = append(d.parts, randomDeclarer(r, names, depth-1))
	}
	return d
}

// twin returns a declarer with its unions shuffled and some names replaced.
func (d *declarer) twin(r *rand.Rand, replace map[head]head) *declarer {
	twin := &declarer{head: d.head}
	if other, ok := replace[d.head]; ok {
		twin.head = other
	}
	for _, part := range d.parts {
		twin.parts = append(twin.parts, part.twin(r, replace))
	}
	if d.head == unionHead {
		r.Shuffle(len(twin.parts), func(i, j int) { twin.parts[i], twin.parts[j] = twin.parts[j], twin.parts[i] })
	}
	return twin
}

func (d *declarer) write(v victal) string {
	inner := map[head]victal{refHead: virtual, procHead: formal, unionHead: formal, structHead: v, rowHead: v, flexHead: v}[d.head]
	var parts []string
	for i, part := range d.parts {
		parts = append(parts, part.write(inner))
		if d.head == structHead {
			parts[i] += fmt.Sprintf(" f%d", i)
		}
	}
	text := string(d.head)
	switch {
	case d.head == structHead || d.head == unionHead:
		return text + " (" + strings.Join(parts, ", ") + ")"
	case len(parts) == 2:
		return text + " (" + parts[0] + ") " + parts[1]
	case v == actual:
		text = strings.Replace(text, "[]", "[2]", 1)
	case v == formal:
		text = strings.TrimPrefix(text, "FLEX ")
	}
	return strings.Join(append([]string{text}, parts...), " ")
}

// A mode is a node of the graph that some declarations make.
type mode struct {
	*declarer
	deflexed bool
}

// A modeGraph decides by sections 4.6, 4.7, 7.3 and 7.4 of the Report, but in the usual way: on a graph.
type modeGraph struct {
	declared map[head]*declarer
	parts    map[mode][]mode
	class    map[mode]int // equivalent modes share one
}

// resolve follows names to a mode, which it adds to the graph. It reports false if the names go round.
func (g *modeGraph) resolve(d *declarer, deflexed bool) (mode, bool) {
	for steps := 0; g.declared[d.head] != nil; steps++ {
		if steps > len(g.declared) {
			return mode{}, false
		}
		d = g.declared[d.head]
	}
	m := mode{d, deflexed && slices.Contains([]head{structHead, rowHead, flexHead}, d.head)}
	if _, known := g.parts[m]; known {
		return m, true
	}
	g.parts[m] = nil
	for _, part := range d.parts {
		inner, ok := g.resolve(part, m.deflexed || d.head == procHead || d.head == unionHead)
		if !ok {
			return m, false
		}
		g.parts[m] = append(g.parts[m], inner)
	}
	_, ok := g.resolve(d, true) // for what it is dereferenced to
	return m, ok
}

// isYin and isYang are the two kinds of head that each cycle must pass.
func isYin(m mode) bool { return m.head == refHead || m.head == procHead }

func isYang(m mode) bool { return m.head == structHead || m.head == procHead && len(m.parts) == 2 }

// hasCycle reports whether a way leads back to itself without passing a shield.
func (g *modeGraph) hasCycle(way []mode, m mode, shields func(mode) bool) bool {
	return slices.Contains(way, m) || !shields(m) && slices.ContainsFunc(g.parts[m], func(part mode) bool {
		return g.hasCycle(append(slices.Clip(way), m), part, shields)
	})
}

// moods ravels a union.
func (g *modeGraph) moods(m mode) (moods []mode) {
	if m.head != unionHead {
		return []mode{m}
	}
	for _, part := range g.parts[m] {
		moods = append(moods, g.moods(part)...)
	}
	return moods
}

func (g *modeGraph) classes(modes []mode) (classes []int) {
	for _, m := range modes {
		classes = append(classes, g.class[m])
	}
	return classes
}

func (g *modeGraph) members(m mode) []int {
	return slices.Compact(slices.Sorted(slices.Values(g.classes(g.moods(m)))))
}

// findClasses tells modes apart by their heads and their parts, as often as there are modes.
func (g *modeGraph) findClasses() {
	for range len(g.parts) {
		numbers := map[string]int{}
		refined := map[mode]int{}
		for m, parts := range g.parts {
			key := fmt.Sprint(m.head, g.classes(parts))
			if m.head == unionHead {
				key = fmt.Sprint(m.head, g.members(m))
			} else if m.head == flexHead && m.deflexed {
				key = fmt.Sprint(rowHead, g.classes(parts))
			}
			if _, known := numbers[key]; !known {
				numbers[key] = len(numbers)
			}
			refined[m] = numbers[key]
		}
		g.class = refined
	}
}

// isSoundUnion reports whether a union has two members or more, of which none can be firmly coerced to the others.
func (g *modeGraph) isSoundUnion(union mode) bool {
	all := g.members(union)
	for _, member := range g.moods(union) {
		isNoOther := func(class int) bool { return class == g.class[member] || !slices.Contains(all, class) }
		for m := member; isYin(m) && len(m.parts) == 1; {
			m, _ = g.resolve(m.parts[0], true)
			if !slices.ContainsFunc(g.members(m), isNoOther) {
				return false
			}
		}
	}
	return len(all) > 1
}

// judge reports whether some declarations are legal, and two of their names mean one mode.
func judge(declared map[head]*declarer, a, b head) bool {
	g := &modeGraph{declared: maps.Clone(declared), parts: map[mode][]mode{}}
	g.declared["STRING"] = &declarer{flexHead, []*declarer{{head: "CHAR"}}}
	named := map[head]mode{}
	for name := range declared {
		m, ok := g.resolve(&declarer{head: name}, false)
		if !ok {
			return false
		}
		named[name] = m
	}
	for m := range g.parts {
		if g.hasCycle(nil, m, isYin) || g.hasCycle(nil, m, isYang) {
			return false
		}
	}
	g.findClasses()
	for m := range g.parts {
		if m.head == unionHead && !g.isSoundUnion(m) {
			return false
		}
	}
	return g.class[named[a]] == g.class[named[b]]
}

// randomModeProgram returns a range with mode declarations among others, and whether it is legal.
func randomModeProgram(r *rand.Rand) (program string, legal bool) {
	names := []head{"A", "B", "C"}[:1+r.IntN(3)]
	declared := map[head]*declarer{}
	for _, name := range names {
		declared[name] = randomDeclarer(r, names, 1+r.IntN(3))
	}
	compared := head("A")
	if r.IntN(3) == 0 {
		compared = "D"
		declared[compared] = declared["A"].twin(r, []map[head]head{{}, {"A": "D"}, {"A": "D", "INT": "REAL"}}[r.IntN(3)])
	}
	items := []string{"A x", "A y := SKIP", "OP T = (A a) INT: 1", "PROC f = (A a) A: a", "SKIP"}[r.IntN(6):]
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		items = append(items, fmt.Sprintf("MODE %s = %s", name, declared[name].write(actual)))
	}
	r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	// The outer range has other meanings for the names.
	outer := []string{"SKIP", "MODE A = CHAR, B = STRUCT (STRING s, REF B n)", "OP A = (INT a) INT: a"}[r.IntN(3)]
	const text = "BEGIN %s; BEGIN %s; PROC (REF A) VOID p = (REF %s q) VOID: SKIP; SKIP END END"
	return fmt.Sprintf(text, outer, strings.Join(items, "; "), compared), judge(declared, "A", compared)
}

// TestRandomModes compares the Report's rules with a direct check of recursive modes, unions and equivalence.
func TestRandomModes(t *testing.T) {
	d := loadReport(t)
	r := rand.New(rand.NewPCG(1, 1))
	count := map[spec.Verdict]int{}
	for range *modePrograms {
		program, legal := randomModeProgram(r)
		o := d.Run(enginetest.Program(program), engine.RunOptions{Brief: true})
		count[o.Verdict]++
		if o.Verdict == spec.Unknown {
			t.Logf("unknown: %s", program)
		} else if (o.Verdict == spec.Accept) != legal {
			t.Errorf("%s\ngot %s\n%s", program, o.Verdict, enginetest.Describe(o.Diagnostics))
		}
	}
	t.Log(count)
	if count[spec.Unknown] > *modePrograms/100 || min(count[spec.Accept], count[spec.Reject]) < *modePrograms/5 {
		t.Error("too little is compared")
	}
}
