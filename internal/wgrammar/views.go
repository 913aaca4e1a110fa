package wgrammar

import (
	"errors"
	"slices"
	"strconv"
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
	// A finite grammar also has the views of its expansion, which is made only for the one that is shown.
	empty := cfg.New()
	empty.Start = empty.AddNonterminal("", w.pos)
	for i, v := range classify.New(parser.New(cfg.Reduce(empty)), nil).Views() {
		v.Build = func(o engine.ViewOptions) ([]engine.Section, error) {
			c, _, err := w.classifier(o.Work)
			if err != nil {
				return nil, err
			}
			return c.Views()[i].Build(o)
		}
		views = append(views, v)
	}
	return views
}

func table(rows [][]string, header ...string) []engine.Section {
	return []engine.Section{{Table: &engine.Table{Header: header, Rows: rows}}}
}

func (w *definition) cell(marks string) string {
	text := []rune(hyper.OrEmpty(w.lang.Spell(marks)))
	if len(text) > longestCell {
		return string(text[:longestCell/2]) + " … " + string(text[len(text)-longestCell/2:])
	}
	return string(text)
}

func (w *definition) showXref(o engine.ViewOptions) ([]engine.Section, error) {
	linker := w.linker(w.lenient, o.Work)
	var rows [][]string
	for _, m := range w.lang.Members {
		n, _ := m.Notion.Canonical()
		links := linker.Links(n)
		// Of the symbols that one entry stands for, the first will do.
		links = slices.CompactFunc(slices.Clone(links), func(a, b xref.Link) bool {
			return a.Terminal != nil && b.Terminal != nil && a.Terminal.Entry == b.Terminal.Entry
		})
		line := strconv.Itoa(m.Pos.Line())
		if len(links) == 0 {
			rows = append(rows, []string{line, m.Text, "", "nothing", ""})
		}
		for _, link := range links {
			head, at, example := hyper.OrEmpty(""), "", "undecided"
			if link.Rule != nil {
				head, at = link.Rule.Left.Text, strconv.Itoa(link.Rule.Left.Pos.Line())
			} else if link.Terminal != nil {
				head, at = link.Terminal.Entry.Key.Text, strconv.Itoa(link.Terminal.Entry.Key.Pos.Line())
			}
			if marks, ok := linker.Example(n, link); ok {
				example = "'" + w.cell(marks) + "'"
			}
			rows = append(rows, []string{line, m.Text, at, head, example})
		}
	}
	if err := linker.Budget().Err(); err != nil {
		return nil, err
	}
	return table(rows, "line", "member", "line", "may use", "example"), nil
}

func (w *definition) showMetanotions(o engine.ViewOptions) ([]engine.Section, error) {
	linker := w.linker(w.lang, o.Work)
	var rows [][]string
	for i, def := range w.lang.Metanotions {
		if !def.Defined {
			continue
		}
		m := hyper.Meta(i)
		var values []string
		samples := linker.Samples(m)
		for _, marks := range samples[:min(len(samples), shownValues)] {
			values = append(values, w.cell(marks))
		}
		if len(samples) > shownValues || len(samples) == 0 && w.lang.Info[m].Class != meta.Valueless {
			values = append(values, "…")
		}
		rows = append(rows, []string{def.Name, w.lang.Info[m].Class.String(), strings.Join(values, "; ")})
	}
	if err := linker.Budget().Err(); err != nil {
		return nil, err
	}
	return table(rows, "metanotion", "class", "shortest values"), nil
}

func (w *definition) showSkeleton(engine.ViewOptions) ([]engine.Section, error) {
	k := w.skeleton()
	if k == nil {
		return nil, errors.New("the grammar has no start notion")
	}
	name := func(s cfg.Symbol) string {
		if s.IsTerminal() {
			return k.CFG.Name(s)
		}
		return "<" + k.CFG.Name(s) + ">"
	}
	productions, predicates := engine.Section{Title: "productions"}, engine.Section{Title: "predicates, which count as empty"}
	seen := map[string]bool{}
	for _, p := range k.CFG.Productions {
		words := []string{name(p.Left), "->"}
		for _, s := range p.Right {
			words = append(words, name(s))
		}
		if len(p.Right) == 0 {
			words = append(words, "ε")
		}
		if line := strings.Join(words, " "); p.Left != k.CFG.Start && !seen[line] {
			seen[line], productions.Lines = true, append(productions.Lines, line)
		}
	}
	for _, p := range k.Patterns {
		if p.Predicate {
			predicates.Lines = append(predicates.Lines, k.Show(p.Notion))
		}
	}
	if len(predicates.Lines) == 0 {
		return []engine.Section{productions}, nil
	}
	return []engine.Section{productions, predicates}, nil
}

// showBounds classifies as Wegner does. An alternative is left-bound if its
// members determine its left side, and right-bound if its left side determines them.
func (w *definition) showBounds(engine.ViewOptions) ([]engine.Section, error) {
	var rows [][]string
	for _, a := range w.lang.Alternatives {
		only := func(here, there hyper.Notion) (names []string) {
			for _, v := range hyper.Variables(here) {
				if there.Count(v.Var) == 0 {
					names = append(names, a.Rule.Vars[v.Var].Name)
				}
			}
			return names
		}
		left, right := a.Rule.Left.Notion, slices.Concat(a.Notions()[1:]...)
		onLeft, onRight := only(left, right), only(right, left)
		bound := "neither"
		switch {
		case onLeft == nil && onRight == nil:
			bound = "both"
		case onLeft == nil:
			bound = "left-bound"
		case onRight == nil:
			bound = "right-bound"
		}
		rows = append(rows, []string{strconv.Itoa(a.Pos.Line()), bound, strings.Join(onLeft, " "), strings.Join(onRight, " "), a.String()})
	}
	return table(rows, "line", "bound", "only left", "only right", "alternative"), nil
}
