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

type tracer struct {
	tree  *Tree
	full  bool
	stack []cfg.Symbol
	at    int
	rows  [][3]string
	bytes int
}

// Trace returns a line for each step of a parser: the stack, the input that is
// left, and the action. It goes top-down for an LL(1) grammar and else
// bottom-up, along the tree of an accepted program (or nil), or as far as the
// table gets without a choice. Unless full, long stacks and inputs are shortened.
func (p *Parser) Trace(text diag.Text, tokens []lex.Token, tree *Tree, full bool, budget *limit.Budget) ([]string, *limit.Error) {
	t := tracer{tree: tree, full: full}
	if tree == nil {
		t.tree = &Tree{Grammar: p.Grammar.Grammar, Text: text, Tokens: tokens}
	}
	lalr, err := p.LALR1()
	if _, clash := p.Grammar.FirstClash(); !clash && (err != nil || !lalr.Narrowed) {
		t.topDown(p.Grammar)
	} else if tree != nil {
		t.bottomUp(len(tokens)-1, "accept")
	} else if table := p.table(); table != nil {
		end, at, _ := table.run(t.tree, budget)
		t.bottomUp(at, map[ending]string{rejected: "error", undecided: "conflict"}[end])
	}
	if t.isFull() {
		return nil, limit.Reached("the size of a trace", maxTraceMegabytes, "MB")
	}
	return t.lines(), nil
}

func (t *tracer) isFull() bool { return t.bytes > maxTraceMegabytes<<20 }

func (t *tracer) topDown(g *cfg.Reduced) {
	for t.stack = []cfg.Symbol{g.Start}; len(t.stack) > 0 && !t.isFull(); {
		top, next := t.stack[len(t.stack)-1], t.tree.Tokens[t.at].Terminal
		if top == next {
			t.step("match")
			t.stack, t.at = t.stack[:len(t.stack)-1], t.at+1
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
		t.step("predict " + g.Rule(int(alternatives[i])))
		t.stack = append(t.stack[:len(t.stack)-1], g.Productions[alternatives[i]].Right...)
		slices.Reverse(t.stack[len(t.stack)-len(g.Productions[alternatives[i]].Right):])
	}
	if len(t.stack) == 0 && t.tree.Tokens[t.at].Terminal == cfg.End {
		t.step("accept")
	} else {
		t.step("error")
	}
}

// bottomUp replays the nodes, which postorder lists as an LR parser reduces them.
func (t *tracer) bottomUp(stop int, last string) {
	g := t.tree.Grammar
	shiftTo := func(token int) {
		for ; t.at < token && !t.isFull(); t.at++ {
			t.step("shift")
			t.stack = append(t.stack, t.tree.Tokens[t.at].Terminal)
		}
	}
	for i, n := range t.tree.Nodes {
		children := t.tree.Children(int32(i))
		if len(children) == 0 || children[len(children)-1] < 0 {
			shiftTo(int(t.tree.End(int32(i))))
		}
		if t.isFull() {
			return
		}
		t.step("reduce " + g.Rule(int(n.Production)))
		t.stack = append(t.stack[:len(t.stack)-len(children)], g.Productions[n.Production].Left)
	}
	shiftTo(stop)
	t.step(last)
}

func (t *tracer) step(action string) {
	var input []string
	from, to := 0, len(t.tree.Tokens)-1
	if !t.full {
		from, to = max(len(t.stack)-traceWindow, 0), min(t.at+traceWindow, to)
	}
	stack := t.tree.Grammar.Spell(t.stack[from:])
	if from > 0 {
		stack = "… " + stack
	}
	for i := t.at; i < to; i++ {
		input = append(input, showToken(t.tree, i))
	}
	if input = append(input, "$"); to < len(t.tree.Tokens)-1 {
		input[len(input)-1] = "…"
	}
	row := [3]string{stack, strings.Join(input, " "), action}
	t.rows = append(t.rows, row)
	t.bytes += max(len(row[0]), widestColumn) + max(len(row[1]), widestColumn) + len(action)
}

func (t *tracer) lines() []string {
	var widths [2]int
	for _, row := range t.rows {
		for i := range widths {
			widths[i] = min(max(widths[i], utf8.RuneCountInString(row[i])), widestColumn)
		}
	}
	lines := make([]string, len(t.rows))
	for i, row := range t.rows {
		lines[i] = fmt.Sprintf("%-*s  |  %*s  |  %s", widths[0], row[0], widths[1], row[1], row[2])
	}
	return lines
}
