package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func showCommand() command {
	return command{
		name: "show", arguments: "[VIEW] SPEC", fewest: 1, most: 2,
		summary: "print a table, listing or graph about a spec; without a view, list them",
		flags: workFlags(
			choiceFlag("method", "the parsing `METHOD` of items, table and automaton", "", engine.LL1, engine.LR0, engine.SLR1, engine.LALR1, engine.LR1),
			formatFlag(report.DOT)),
		run: show,
	}
}

func show(c *call) (suite.Status, error) {
	if _, err := os.Stat(c.args[len(c.args)-1]); err != nil && filepath.Ext(c.args[0]) != "" {
		slices.Reverse(c.args) // every other command has the spec first
	}
	s, problems, err := c.openToRead(c.args[len(c.args)-1])
	if err != nil {
		return 0, err
	}
	if len(problems) > 0 {
		return c.refuse(problems)
	}
	views := s.Definition.Views()
	list := engine.Table{Header: []string{"view", "shows"}}
	var names []string
	for _, v := range views {
		names, list.Rows = append(names, v.Name), append(list.Rows, []string{v.Name, v.Summary})
	}
	if len(c.args) == 1 {
		return suite.Passed, c.print(report.View{Name: "views", Sections: []engine.Section{{Table: &list}}})
	}
	i := slices.Index(names, c.args[0])
	if i < 0 {
		return 0, fmt.Errorf("for a spec of kind %s %w", s.File.Kind, unknown("view", c.args[0], names))
	}
	sections, err := views[i].Build(engine.ViewOptions{Work: c.work, Method: chosen[engine.Method](c.Context, "method")})
	if reached := (*limit.Error)(nil); errors.As(err, &reached) {
		problems.Errorf(s.File.Pos, diag.Limit, "%v", err)
		_, err := c.refuse(problems)
		return suite.Undecided, err
	} else if err != nil {
		found := problems.Errorf(s.File.Pos, diag.Unmet, "%v", err)
		if refusal := (*engine.Refusal)(nil); errors.As(err, &refusal) {
			found.Details = refusal.Reason
		}
		return c.refuse(problems)
	}
	if !c.IsSet("format") && len(sections) == 1 && sections[0].Graph != nil && sections[0].Table == nil && len(sections[0].Lines) == 0 {
		c.style.Format = report.DOT // it is nothing but a graph
	}
	if c.style.Format == report.DOT && !slices.ContainsFunc(sections, func(s engine.Section) bool { return s.Graph != nil }) {
		return 0, fmt.Errorf("the view %s is no graph, so it has no DOT form", names[i])
	}
	return suite.Passed, c.print(report.View{Name: names[i], Sections: sections})
}
