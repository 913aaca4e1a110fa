package wgrammar

import (
	"errors"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/classify"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/wgrammar/expand"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// shownValues is how many values of a metanotion are shown, and longestCell how much of each.
	shownValues = 3
	longestCell = 120
)

func (w *definition) Views() []engine.View {
	views := []engine.View{
		{Name: "xref", Summary: "the rules that each member may use, with an example", Build: w.showXref},
		{Name: "metanotions", Summary: "the class of each metanotion, with its shortest values", Build: w.showMetanotions},
		{Name: "skeleton", Summary: "the context-free grammar that programs are parsed with", Build: w.showSkeleton},
		{Name: "bounds", Summary: "whether each alternative is left-bound or right-bound", Build: w.showBounds},
	}
	if _, finite := expand.Longest(w.lang); !finite || w.reading.HasErrors() {
		return views
	}
	return append(views, w.viewsOfExpansion()...)
}

// viewsOfExpansion returns the views that a finite grammar has as a context-free
// one. Their names are taken from an empty grammar, so that the expansion is
// made only when one of them is shown.
func (w *definition) viewsOfExpansion() []engine.View {
	empty := cfg.New()
	empty.Start = empty.AddNonterminal("", w.pos)
	views := classify.New(parser.New(cfg.Reduce(empty)), nil).Views()
	for i := range views {
		views[i].Build = func(o engine.ViewOptions) ([]engine.Section, error) {
			c, _, err := w.classifier(o.Work)
			if err != nil {
				return nil, err
			}
			return c.Views()[i].Build(o)
		}
	}
	return views
}

func table(rows [][]string, header ...string) []engine.Section {
	return []engine.Section{{Table: &engine.Table{Header: header, Rows: rows}}}
}

// cell spells a protonotion for a table. A long one loses its middle.
func (w *definition) cell(marks string) string {
	text := []rune(hyper.OrEmpty(w.lang.Spell(marks)))
	if len(text) > longestCell {
		return string(text[:longestCell/2]) + " … " + string(text[len(text)-longestCell/2:])
	}
	return string(text)
}

// showXref has a row for each member and each rule or symbol that it may use.
func (w *definition) showXref(o engine.ViewOptions) ([]engine.Section, error) {
	linker := w.linker(w.lenient, o.Work)
	// Of the symbols that one entry stands for, the first will do.
	sameEntry := func(a, b xref.Link) bool {
		return a.Terminal != nil && b.Terminal != nil && a.Terminal.Entry == b.Terminal.Entry
	}
	var rows [][]string
	for _, m := range w.lang.Members {
		pattern, _ := m.Notion.Canonical()
		links := slices.CompactFunc(slices.Clone(linker.Links(pattern)), sameEntry)
		line := m.Pos.LineFrom(w.pos.File())
		if len(links) == 0 {
			rows = append(rows, []string{line, m.Text, "", "nothing", ""})
		}
		for _, link := range links {
			headLine, headText := w.describeHead(link.Head)
			example := "undecided"
			if marks, ok := linker.Example(pattern, link); ok {
				example = "'" + w.cell(marks) + "'"
			}
			rows = append(rows, []string{line, m.Text, headLine, headText, example})
		}
	}
	if err := linker.Budget().Err(); err != nil {
		return nil, err
	}
	return table(rows, "line", "member", "line", "may use", "example"), nil
}

func (w *definition) describeHead(h *xref.Head) (line, text string) {
	switch {
	case h.Rule != nil:
		return h.Rule.Left.Pos.LineFrom(w.pos.File()), h.Rule.Left.Text
	case h.Terminal != nil:
		return h.Terminal.Entry.Key.Pos.LineFrom(w.pos.File()), h.Terminal.Entry.Key.Text
	}
	return "", hyper.OrEmpty("")
}

// showMetanotions has a row for each metanotion, with its class and its shortest values.
func (w *definition) showMetanotions(o engine.ViewOptions) ([]engine.Section, error) {
	linker := w.linker(w.lang, o.Work)
	var rows [][]string
	for m, def := range w.lang.Metanotions {
		if !def.Defined {
			continue
		}
		class := w.lang.Info[m].Class
		samples := linker.Samples(hyper.Meta(m))
		var values []string
		for _, marks := range samples[:min(len(samples), shownValues)] {
			values = append(values, w.cell(marks))
		}
		tooLongToList := len(samples) == 0 && class != meta.Valueless
		if len(samples) > shownValues || tooLongToList {
			values = append(values, "…")
		}
		rows = append(rows, []string{def.Name, class.String(), strings.Join(values, "; ")})
	}
	if err := linker.Budget().Err(); err != nil {
		return nil, err
	}
	return table(rows, "metanotion", "class", "shortest values"), nil
}

// showSkeleton lists the productions of the skeleton, and then the predicates.
func (w *definition) showSkeleton(engine.ViewOptions) ([]engine.Section, error) {
	if w.lang.Start == nil {
		return nil, errors.New("the grammar has no start notion")
	}
	g, predicateNames := w.parsedWith()
	productions := engine.Section{Title: "productions"}
	seen := map[string]bool{} // clauses that differ only in their conditions give one line
	for _, p := range g.Productions {
		line := writeProduction(g, p)
		if p.Left != g.Start && !seen[line] {
			seen[line] = true
			productions.Lines = append(productions.Lines, line)
		}
	}
	predicates := engine.Section{Title: "predicates, which count as empty", Lines: predicateNames}
	if len(predicates.Lines) == 0 {
		return []engine.Section{productions}, nil
	}
	return []engine.Section{productions, predicates}, nil
}

// writeProduction puts nonterminals in angle brackets, since their names have spaces.
func writeProduction(g *cfg.Grammar, p cfg.Production) string {
	name := func(s cfg.Symbol) string {
		if s.IsTerminal() {
			return g.Name(s)
		}
		return "<" + g.Name(s) + ">"
	}
	words := []string{name(p.Left), "->"}
	for _, s := range p.Right {
		words = append(words, name(s))
	}
	if len(p.Right) == 0 {
		words = append(words, "ε")
	}
	return strings.Join(words, " ")
}

// showBounds classifies as Wegner does. An alternative is left-bound if its
// members determine its left side, and right-bound if its left side determines them.
func (w *definition) showBounds(engine.ViewOptions) ([]engine.Section, error) {
	var rows [][]string
	for _, a := range w.lang.Alternatives {
		onlyLeft := variableNames(a.Rule, hyper.VariablesOnlyIn(a.Rule.Left.Notion, a.Right()))
		onlyRight := variableNames(a.Rule, hyper.VariablesOnlyIn(a.Right(), a.Rule.Left.Notion))
		bound := "neither"
		switch {
		case onlyLeft == "" && onlyRight == "":
			bound = "both"
		case onlyLeft == "":
			bound = "left-bound"
		case onlyRight == "":
			bound = "right-bound"
		}
		rows = append(rows, []string{a.Pos.LineFrom(w.pos.File()), bound, onlyLeft, onlyRight, a.String()})
	}
	return table(rows, "line", "bound", "only left", "only right", "alternative"), nil
}

func variableNames(rule *hyper.Rule, variables []hyper.Item) string {
	var names []string
	for _, v := range variables {
		names = append(names, rule.Vars[v.Var].Name)
	}
	return strings.Join(names, " ")
}
