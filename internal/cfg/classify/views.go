package classify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// maxCells bounds a view, which is built whole before it is printed, by its cells, items and lookaheads.
const maxCells = 12_000_000

func tooLarge() error { return limit.Reached("the size of a view", maxCells, "entries") }

// Views returns the tables and graphs of the grammar.
func (c *Classifier) Views() []engine.View {
	return []engine.View{
		{Name: "sets", Summary: "nullable, FIRST and FOLLOW of each nonterminal", Build: c.sets},
		{Name: "items", Summary: "the item sets of an LR method", Build: c.items},
		{Name: "table", Summary: "the parsing table of LL(1) or an LR method", Build: c.table},
		{Name: "automaton", Summary: "the automaton of an LR method, as a graph", Build: c.graph},
		{Name: "nfa", Summary: "the NFA of a type 3 grammar", Build: c.nfa},
		{Name: "dfa", Summary: "the minimal DFA of a type 3 grammar, after its NFA", Build: c.dfa},
	}
}

func (c *Classifier) sets(engine.ViewOptions) ([]engine.Section, error) {
	terminals, nonterminals := c.usefulSymbols()
	if len(terminals)*len(nonterminals) > maxCells {
		return nil, tooLarge()
	}
	table := &engine.Table{Header: []string{"nonterminal", "nullable", "FIRST", "FOLLOW"}}
	for _, s := range slices.DeleteFunc(nonterminals, c.g.IsHelper) {
		nullable := "no"
		if c.g.Nullable(s) {
			nullable = "yes"
		}
		table.Rows = append(table.Rows, []string{c.g.Name(s), nullable, c.spellSet(c.g.First(s)), c.spellSet(c.g.Follow(s))})
	}
	return []engine.Section{{Title: "Nullable, FIRST and FOLLOW", Table: table}}, nil
}

// withLoops returns the classifier for the LL(1) views.
func (c *Classifier) withLoops() *Classifier { return &Classifier{g: c.g.WithLoops()} }

// predictions lists each production with the lookaheads that choose it.
func (c *Classifier) predictions() []engine.Section {
	table := &engine.Table{Header: []string{"production", "chosen before"}}
	for p := range c.g.Productions {
		if c.g.Useful(p) {
			table.Rows = append(table.Rows, []string{c.g.Describe(p), c.spellSet(c.g.Predicts(int32(p)))})
		}
	}
	return []engine.Section{{Title: "LL(1) lookaheads", Table: table}}
}

// topDownTable shows the LL(1) table: the productions to choose, by nonterminal and lookahead.
func (c *Classifier) topDownTable() ([]engine.Section, error) {
	terminals, nonterminals := c.usefulSymbols()
	if len(terminals)*len(c.g.Productions) > maxCells {
		return nil, tooLarge()
	}
	table := &engine.Table{Header: append([]string{"nonterminal"}, c.g.Names(terminals)...)}
	for _, s := range nonterminals {
		row := append([]string{c.g.Name(s)}, make([]string, len(terminals))...)
		for _, p := range c.g.Alternatives(s) {
			predicts := c.g.Predicts(p)
			for i, t := range terminals {
				if predicts.Has(t) {
					addEntry(&row[1+i], strconv.Itoa(int(p)+1))
				}
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return []engine.Section{c.numberedProductions(), {Title: "LL(1) table", Table: table}}, nil
}

// addEntry adds an entry to a cell. A cell with a conflict has several, as in "s5/r2".
func addEntry(cell *string, entry string) {
	if *cell != "" {
		*cell += "/"
	}
	*cell += entry
}

func (c *Classifier) nfa(engine.ViewOptions) ([]engine.Section, error) {
	if number, reason := c.chomsky(); number != 3 {
		texts := make([]string, len(reason))
		for i, detail := range reason {
			texts[i] = detail.Text
		}
		return nil, errors.New("the grammar is " + strings.Join(texts, " "))
	}
	nfa, reached := regular.NFA(c.g)
	if reached != nil {
		return nil, reached
	}
	return c.finiteAutomaton("NFA", nfa)
}

// dfa shows the table of the NFA, and then the table and graph of the minimal DFA.
func (c *Classifier) dfa(o engine.ViewOptions) ([]engine.Section, error) {
	nfa, err := c.nfa(o)
	if err != nil {
		return nil, err
	}
	nfa[0].Graph = nil // so that the view has one graph
	minimal, reached := c.minimalDFA(o.Work)
	if reached != nil {
		return nil, reached
	}
	dfa, err := c.finiteAutomaton("Minimal DFA", minimal)
	if err != nil {
		return nil, err
	}
	return append(nfa, dfa...), nil
}

// finiteAutomaton shows an automaton, whose first state is its start, as a table and a graph.
func (c *Classifier) finiteAutomaton(title string, a *regular.Automaton) ([]engine.Section, error) {
	terminals, _ := c.usefulSymbols()
	if len(terminals)*len(a.States) > maxCells {
		return nil, tooLarge()
	}
	// The last terminal is the end, which stands for an empty move here. It gets a column only if one is made.
	table := &engine.Table{Header: []string{"state", "final"}}
	column := map[cfg.Symbol]int{}
	for _, t := range terminals {
		column[t] = len(table.Header)
		if t != regular.Empty {
			table.Header = append(table.Header, c.g.Name(t))
		} else if slices.ContainsFunc(a.States, hasEmptyMove) {
			table.Header = append(table.Header, "ε")
		}
	}
	name := func(state int32) string { return cmp.Or(a.States[state].Name, strconv.Itoa(int(state))) }
	graph := &engine.Graph{}
	for i, s := range a.States {
		row := make([]string, len(table.Header))
		row[0] = name(int32(i))
		if s.Final {
			row[1] = "yes"
		}
		for _, m := range s.Moves {
			addEntry(&row[column[m.Terminal]], name(m.To))
			graph.Edges = append(graph.Edges, engine.Edge{From: i, To: int(m.To), Label: table.Header[column[m.Terminal]]})
		}
		table.Rows = append(table.Rows, row)
		graph.Nodes = append(graph.Nodes, engine.Vertex{Label: row[0], Marked: s.Final})
	}
	graph.Nodes[0].Label += "\nstart"
	return []engine.Section{{Title: title + ", starting in " + name(0), Table: table, Graph: graph}}, nil
}

func hasEmptyMove(s regular.State) bool {
	return slices.ContainsFunc(s.Moves, func(m regular.Move) bool { return m.Terminal == regular.Empty })
}

// spellSet writes terminals in the order of the tables: as declared, and the end last.
func (c *Classifier) spellSet(s cfg.Set) string {
	terminals := slices.Collect(s.All())
	if s.Has(cfg.End) {
		terminals = append(terminals[1:], cfg.End)
	}
	return strings.Join(c.g.Names(terminals), " ")
}

// usefulSymbols returns the terminals, with the end last, and the nonterminals of the reduced grammar.
func (c *Classifier) usefulSymbols() (terminals, nonterminals []cfg.Symbol) {
	used := c.g.NewSet()
	for item := range cfg.Item(c.g.Items()) {
		if s := c.g.Next(item); s.IsTerminal() && s != cfg.End && s != cfg.Nothing {
			used.Add(s)
		}
	}
	for i := range c.g.Nonterminals {
		if s := cfg.NonterminalAt(i); len(c.g.Alternatives(s)) > 0 {
			nonterminals = append(nonterminals, s)
		}
	}
	return append(slices.Collect(used.All()), cfg.End), nonterminals
}

// numberedProductions lists the productions by the numbers that tables use.
func (c *Classifier) numberedProductions() engine.Section {
	section := engine.Section{Title: "Productions"}
	for p := range c.g.Productions {
		if c.g.Useful(p) {
			section.Lines = append(section.Lines, fmt.Sprintf("%d  %s", p+1, c.g.Describe(p)))
		}
	}
	return section
}
