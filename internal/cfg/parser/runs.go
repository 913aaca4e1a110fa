package parser

import (
	"slices"
	"strconv"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/graph"
)

// exportRuns is Export for a grammar without tokens. It shows the grammar's own
// rules, and characters in a row as one text. A phrase of one character is part
// of such a text if its neighbour is one of the same rule, as in string = *char,
// or if its rule is a mere class of characters and its neighbour is a character.
func (t *Tree) exportRuns(notes func(node int32) []string) *engine.Tree {
	// Children come before their parents, so one pass finds where each phrase ends.
	ends := make([]int32, len(t.Nodes))
	for i, n := range t.Nodes {
		ends[i] = n.Token
		if children := t.Children(int32(i)); len(children) > 0 {
			ends[i] = endOf(children[len(children)-1], ends)
		}
	}
	e := runExport{Tree: t, ends: ends, isClass: characterClasses(t.Grammar), notes: notes}
	root := e.newNode(t.Root())
	for len(e.pending) > 0 {
		last := e.pending[len(e.pending)-1]
		e.pending = e.pending[:len(e.pending)-1]
		e.addChildren(last.node, last.shown)
	}
	return root
}

// showTokens writes the tokens from one up to another for a message. Characters are one text.
func (t *Tree) showTokens(from, to int) string {
	if !t.Grammar.Tokenless || from == to {
		return elide(from, to, func(token int) string { return showToken(t, token) })
	}
	text := t.Text.String()[t.Tokens[from].From:t.Tokens[to].From]
	if to-from > longestToken { // two readings differ at the ends of their phrases
		text = t.Text.String()[t.Tokens[from].From:t.Tokens[from+longestToken/2].From] + "…" + t.Text.String()[t.Tokens[to-longestToken/2].From:t.Tokens[to].From]
	}
	return strconv.Quote(text)
}

// characterClasses marks the nonterminals whose productions are each one terminal or one such nonterminal.
func characterClasses(g *cfg.Grammar) []bool {
	// A nonterminal is no class if a production of it has another length, or is one that is no class.
	var clauses []graph.HornClause
	for _, p := range g.Productions {
		switch {
		case len(p.Right) != 1:
			clauses = append(clauses, graph.HornClause{Head: p.Left.Index()})
		case !p.Right[0].IsTerminal():
			clauses = append(clauses, graph.HornClause{Head: p.Left.Index(), Body: []int{p.Right[0].Index()}, Needs: 1})
		}
	}
	var isClass []bool
	for _, isOther := range graph.Consequences(len(g.Nonterminals), clauses) {
		isClass = append(isClass, !isOther)
	}
	return isClass
}

func endOf(child int32, ends []int32) int32 {
	if child < 0 {
		return ^child + 1
	}
	return ends[child]
}

type runExport struct {
	*Tree
	ends    []int32 // by node: the token after it
	isClass []bool  // by nonterminal
	notes   func(node int32) []string
	pending []shownNode // those that still lack their children
}

type shownNode struct {
	node  int32
	shown *engine.Tree
}

func (e *runExport) symbol(node int32) cfg.Symbol {
	return e.Grammar.Productions[e.Nodes[node].Production].Left
}

func (e *runExport) newNode(node int32) *engine.Tree {
	shown := &engine.Tree{Label: e.Grammar.Name(e.symbol(node))}
	if e.notes != nil {
		shown.Notes = e.notes(node)
	}
	e.pending = append(e.pending, shownNode{node, shown})
	return shown
}

// isOneCharacter reports a phrase of one character that has no notes to show.
func (e *runExport) isOneCharacter(child int32) bool {
	return child >= 0 && e.ends[child] == e.Nodes[child].Token+1 && (e.notes == nil || len(e.notes(child)) == 0)
}

// addChildren gives a node its phrases and texts. If it has one text and nothing else, that goes on its own line.
func (e *runExport) addChildren(node int32, shown *engine.Tree) {
	children := slices.Collect(e.WrittenChildren(node))
	isLike := func(i, j int) bool {
		return 0 <= j && j < len(children) && e.isOneCharacter(children[j]) && e.symbol(children[i]) == e.symbol(children[j])
	}
	isCharacter := func(i int) bool {
		return 0 <= i && i < len(children) && (children[i] < 0 || e.isClass[e.symbol(children[i]).Index()] && e.isOneCharacter(children[i]))
	}
	isText := func(i int) bool {
		if isCharacter(i) && (children[i] < 0 || isCharacter(i-1) || isCharacter(i+1) || e.isClass[e.symbol(node).Index()]) {
			return true
		}
		return e.isOneCharacter(children[i]) && (isLike(i, i-1) || isLike(i, i+1))
	}
	from := e.Nodes[node].Token // of the text in hand
	text := func(to int32) string {
		return strconv.Quote(e.Text.String()[e.Tokens[from].From:e.Tokens[to].From])
	}
	for i, child := range children {
		if isText(i) {
			continue
		}
		if start := e.Nodes[child].Token; from < start {
			shown.Children = append(shown.Children, &engine.Tree{Label: text(start)})
		}
		shown.Children = append(shown.Children, e.newNode(child))
		from = e.ends[child]
	}
	switch end := e.ends[node]; {
	case from == end:
	case len(shown.Children) == 0:
		shown.Label += " " + text(end)
	default:
		shown.Children = append(shown.Children, &engine.Tree{Label: text(end)})
	}
}
