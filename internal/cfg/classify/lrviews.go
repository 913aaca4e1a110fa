package classify

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/engine"
)

// automaton returns the automaton of a method, by default LALR(1), and its name.
func (c *Classifier) automaton(o engine.ViewOptions) (*lr.Automaton, string, error) {
	cores, err := c.parser.Cores()
	if err != nil {
		return nil, "", err
	}
	switch o.Method {
	case engine.LL1:
		return nil, "", errors.New("LL(1) has no automaton, only a table")
	case engine.LR0:
		return lr.LR0(cores), "LR(0)", nil
	case engine.SLR1:
		return lr.SLR1(cores), "SLR(1)", nil
	case engine.LR1:
		a, err := lr.LR1(cores, o.Work.Budget(canonicalSteps))
		if err != nil {
			return nil, "", err
		}
		return a, "Canonical LR(1)", nil
	}
	a, _ := c.parser.LALR1()
	return a, "LALR(1)", nil
}

// itemLines writes the items of each state, with their lookaheads if the method has any.
func (c *Classifier) itemLines(a *lr.Automaton) ([][]string, error) {
	const bytesPerEntry = 8 // roughly, for the sake of maxCells
	lines := make([][]string, len(a.States))
	size := 0
	for i := range a.States {
		s := &a.States[i]
		lookaheads := make([]string, len(s.Lookaheads))
		for j, set := range s.Lookaheads {
			lookaheads[j] = "  [" + c.spellSet(set) + "]"
		}
		for set, item := range a.Items(s) {
			line := c.g.SpellItem(item)
			if len(lookaheads) > 0 {
				line += lookaheads[set]
			}
			lines[i] = append(lines[i], line)
			size += len(line)
			if size > bytesPerEntry*maxCells {
				return nil, tooLarge()
			}
		}
	}
	return lines, nil
}

// items shows each state with its items and transitions or, for LL(1), the lookaheads of each production.
func (c *Classifier) items(o engine.ViewOptions) ([]engine.Section, error) {
	if o.Method == engine.LL1 {
		if len(c.g.Terminals)*len(c.g.Productions) > maxCells {
			return nil, tooLarge()
		}
		return c.withLoops().predictions(), nil
	}
	a, name, err := c.automaton(o)
	if err != nil {
		return nil, err
	}
	lines, err := c.itemLines(a)
	if err != nil {
		return nil, err
	}
	sections := make([]engine.Section, len(lines))
	for i := range lines {
		for _, t := range a.States[i].Transitions {
			if t.To != lr.Accept {
				lines[i] = append(lines[i], fmt.Sprintf("on %s go to %d", c.g.Name(t.Symbol), t.To))
			}
		}
		sections[i] = engine.Section{Title: fmt.Sprintf("%s state %d", name, i), Lines: lines[i]}
	}
	return sections, nil
}

// graph shows an LR automaton. The accepting state is marked, and gotos are dashed.
func (c *Classifier) graph(o engine.ViewOptions) ([]engine.Section, error) {
	a, name, err := c.automaton(o)
	if err != nil {
		return nil, err
	}
	lines, err := c.itemLines(a)
	if err != nil {
		return nil, err
	}
	graph := &engine.Graph{}
	for i := range lines {
		s := &a.States[i]
		graph.Nodes = append(graph.Nodes, engine.Vertex{
			Label:  strconv.Itoa(i) + "\n" + strings.Join(lines[i], "\n"),
			Marked: s.Next(cfg.End) == lr.Accept,
		})
		for _, t := range s.Transitions {
			if t.To != lr.Accept {
				graph.Edges = append(graph.Edges, engine.Edge{From: i, To: int(t.To), Label: c.g.Name(t.Symbol), Dashed: !t.Symbol.IsTerminal()})
			}
		}
	}
	return []engine.Section{{Title: name + " automaton", Graph: graph}}, nil
}

// table shows the LL(1) table, or the ACTION and GOTO tables of an LR method side by side.
func (c *Classifier) table(o engine.ViewOptions) ([]engine.Section, error) {
	if o.Method == engine.LL1 {
		return c.withLoops().topDownTable()
	}
	a, name, err := c.automaton(o)
	if err != nil {
		return nil, err
	}
	terminals, nonterminals := c.usefulSymbols()
	symbols := append(terminals, nonterminals...)
	if len(symbols)*len(a.States) > maxCells {
		return nil, tooLarge()
	}
	table := &engine.Table{Header: append([]string{"state"}, c.g.Names(symbols)...)}
	for i := range a.States {
		row := append(make([]string, 0, 1+len(symbols)), strconv.Itoa(i))
		for _, symbol := range symbols {
			row = append(row, cell(&a.States[i], symbol))
		}
		table.Rows = append(table.Rows, row)
	}
	return []engine.Section{c.numberedProductions(), {Title: name + " table", Table: table}}, nil
}

// cell writes the actions of a state as textbooks do: s5, r2, acc, or the state of a goto.
func cell(s *lr.State, symbol cfg.Symbol) (text string) {
	switch to := s.Next(symbol); {
	case to == lr.NoState:
	case to == lr.Accept:
		text = "acc"
	case symbol.IsTerminal():
		text = "s" + strconv.Itoa(int(to))
	default:
		text = strconv.Itoa(int(to))
	}
	for _, r := range s.Reductions {
		if r.Applies(symbol) {
			addEntry(&text, "r"+strconv.Itoa(int(r.Production)+1))
		}
	}
	return text
}
