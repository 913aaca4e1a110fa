package parser

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// traceWindow is how many symbols of the stack and of the input a shortened trace shows.
	traceWindow = 8
	// maxTraceMegabytes bounds a trace, which in full is quadratic in the program.
	maxTraceMegabytes = 64
	// widestColumn is the widest stack or input that other lines are padded to.
	widestColumn = 60
)

// A tracer replays a parse, and writes a row for each step.
type tracer struct {
	tree    *Tree
	grammar *cfg.Grammar // of the symbols on the stack
	full    bool
	stack   []cfg.Symbol
	at      int // the next token
	rows    []traceRow
	bytes   int
}

type traceRow struct{ stack, input, action string }

// Trace returns a line for each step of a parser: the stack, the input that is
// left, and the action. It goes top-down for an LL(1) grammar and else
// bottom-up, along the tree of an accepted program (or nil), or as far as the
// table gets without a choice. Unless full, long stacks and inputs are shortened.
func (p *Parser) Trace(text diag.Text, tokens []lex.Token, tree *Tree, full bool, budget *limit.Budget) ([]string, *limit.Error) {
	t := tracer{tree: tree, grammar: p.Grammar.Grammar, full: full}
	if tree == nil {
		t.tree = &Tree{Grammar: p.Grammar.Grammar, Text: text, Tokens: tokens}
	}
	tables, err := p.Tables()
	narrowed := err == nil && tables.Narrowed
	loops := p.Grammar.WithLoops()
	_, clash := loops.FirstClash()
	reached := limit.Catch(func() {
		switch {
		case !clash && !narrowed && !loops.Approximate:
			t.grammar = loops.Grammar
			t.topDown(loops)
		case tree != nil:
			t.bottomUp(len(tokens)-1, "accept")
		case p.table() != nil:
			end, at := p.table().run(t.tree, budget)
			t.bottomUp(at, lastActions[end])
		}
	})
	if reached != nil {
		return nil, reached
	}
	return t.lines(), nil
}

var lastActions = map[ending]string{accepted: "accept", rejected: "error", undecided: "conflict"}

// topDown runs the LL(1) parser. The top of its stack is the last symbol.
func (t *tracer) topDown(g *cfg.Reduced) {
	t.stack = []cfg.Symbol{g.Start}
	for len(t.stack) > 0 {
		top := t.stack[len(t.stack)-1]
		next := t.tree.Tokens[t.at].Terminal
		if top == next {
			t.step("match")
			t.stack = t.stack[:len(t.stack)-1]
			t.at++
			continue
		}
		if top.IsTerminal() {
			break
		}
		alternatives := g.Alternatives(top)
		i := slices.IndexFunc(alternatives, func(p int32) bool { return g.Predicts(p).Has(next) })
		if i < 0 {
			break
		}
		t.step(prediction(g.Grammar, int(alternatives[i])))
		t.stack = t.stack[:len(t.stack)-1]
		for _, s := range slices.Backward(g.Productions[alternatives[i]].Right) {
			t.stack = append(t.stack, s)
		}
	}
	if len(t.stack) == 0 && t.tree.Tokens[t.at].Terminal == cfg.End {
		t.step("accept")
	} else {
		t.step("error")
	}
}

// prediction words a choice of a top-down parser.
func prediction(g *cfg.Grammar, production int) string {
	p := g.Productions[production]
	left := g.Nonterminals[p.Left.Index()]
	switch {
	case left.Helper == cfg.NoHelper:
		return "predict " + g.Rule(production)
	case left.Helper == cfg.Repetition && len(p.Right) == 0:
		return "leave " + left.Name
	case left.Helper == cfg.Repetition && p.Right[len(p.Right)-1] == p.Left:
		return "repeat " + left.Name
	case left.Helper == cfg.Repetition:
		return "enter " + left.Name
	case left.Helper == cfg.Option && len(p.Right) == 0:
		return "skip " + left.Name
	}
	return "choose " + g.Spell(p.Right)
}

// bottomUp replays the nodes, which postorder lists as an LR parser reduces
// them. It then shifts up to the token at which the parser stopped. A helper
// is not shown: its symbols stay on the stack until the written production is reduced.
func (t *tracer) bottomUp(stop int, lastAction string) {
	g := t.tree.Grammar
	shiftTo := func(token int) {
		for ; t.at < token; t.at++ {
			t.step("shift")
			t.stack = append(t.stack, t.tree.Tokens[t.at].Terminal)
		}
	}
	widths := make([]int32, len(t.tree.Nodes)) // how many symbols each node leaves on the stack
	for i, n := range t.tree.Nodes {
		// If the last child is a phrase, all tokens of this one have been shifted.
		children := t.tree.Children(int32(i))
		if len(children) == 0 || children[len(children)-1] < 0 {
			shiftTo(int(t.tree.End(int32(i))))
		}
		width := int32(0)
		for _, child := range children {
			if child < 0 {
				width++
			} else {
				width += widths[child]
			}
		}
		if t.tree.IsHelper(int32(i)) {
			widths[i] = width
			continue
		}
		t.step("reduce " + g.Rule(int(n.Production)))
		t.stack = append(t.stack[:len(t.stack)-int(width)], g.Productions[n.Production].Left)
		widths[i] = 1
	}
	shiftTo(stop)
	t.step(lastAction)
}

// step adds a row, and aborts if the trace has grown too large.
func (t *tracer) step(action string) {
	row := traceRow{t.showStack(), t.showInput(), action}
	t.rows = append(t.rows, row)
	t.bytes += max(len(row.stack), widestColumn) + max(len(row.input), widestColumn) + len(action)
	if t.bytes > maxTraceMegabytes<<20 {
		limit.Abort(limit.Reached("the size of a trace", maxTraceMegabytes, "MB"))
	}
}

func (t *tracer) showStack() string {
	if t.full || len(t.stack) <= traceWindow {
		return t.grammar.Spell(t.stack)
	}
	return "… " + t.grammar.Spell(t.stack[len(t.stack)-traceWindow:])
}

func (t *tracer) showInput() string {
	to := len(t.tree.Tokens) - 1
	ending := "$"
	if !t.full && t.at+traceWindow < to {
		to = t.at + traceWindow
		ending = "…"
	}
	var words []string
	for i := t.at; i < to; i++ {
		words = append(words, showToken(t.tree, i))
	}
	return strings.Join(append(words, ending), " ")
}

// lines pads the rows into columns.
func (t *tracer) lines() []string {
	var stackWidth, inputWidth int
	for _, row := range t.rows {
		stackWidth = min(max(stackWidth, utf8.RuneCountInString(row.stack)), widestColumn)
		inputWidth = min(max(inputWidth, utf8.RuneCountInString(row.input)), widestColumn)
	}
	lines := make([]string, len(t.rows))
	for i, row := range t.rows {
		lines[i] = fmt.Sprintf("%-*s  |  %*s  |  %s", stackWidth, row.stack, inputWidth, row.input, row.action)
	}
	return lines
}
