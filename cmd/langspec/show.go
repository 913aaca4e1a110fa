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
	"github.com/langspec/langspec/internal/reference"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func showCommand() command {
	return command{
		name: "show", arguments: "[VIEW] SPEC", fewest: 1, most: 2,
		summary: "print a table, listing or graph about a spec; without a view, list them",
		flags: workFlags(
			choiceFlag("method", "the parsing `METHOD` of items, table and automaton", "", engine.LL1, engine.LR0, engine.SLR1, engine.LALR1, engine.LR1),
			formatFlag(report.DOT, report.HTML)),
		run: show,
	}
}

// show prints one view of a spec, or the list of its views.
func show(c *call) (suite.Status, error) {
	viewName, path := viewAndSpec(c.args)
	s, problems, err := c.openToRead(path)
	if err != nil {
		return 0, err
	}
	if len(problems) > 0 {
		return c.refuse(problems)
	}
	if viewName == referenceView.Name {
		return c.showReference(s)
	}
	views := append(s.Definition.Views(), referenceView)
	if c.style.Format == report.HTML {
		return 0, fmt.Errorf("only the view %s has an HTML form: langspec show %[1]s %s --format html", referenceView.Name, path)
	}
	if len(c.args) == 1 {
		return suite.Passed, c.print(listOf(views))
	}
	var names []string
	for _, view := range views {
		if view.Name == viewName {
			return c.showView(s, view)
		}
		names = append(names, view.Name)
	}
	return 0, fmt.Errorf("for a spec of kind %s %w", s.File.Kind, diag.NoSuch("view", viewName, names))
}

// referenceView is the view that every kind of spec has. It is made from the whole spec, and not by its formalism.
var referenceView = engine.View{Name: "reference", Summary: "the definition as one page to read; best with --format html"}

func (c *call) showReference(s *engine.Spec) (suite.Status, error) {
	if c.style.Format == report.DOT {
		return 0, fmt.Errorf("the view %s is no graph, so it has no DOT form; for its diagrams, use --format html", referenceView.Name)
	}
	page, stopped := reference.Build(s, c.work)
	if stopped != nil {
		return c.refuseView(s, stopped)
	}
	return suite.Passed, c.print(report.Reference{Page: page})
}

// viewAndSpec also takes the spec before the view, as every other command has it first.
func viewAndSpec(args []string) (view, path string) {
	if len(args) == 1 {
		return "", args[0]
	}
	if _, err := os.Stat(args[1]); err != nil && filepath.Ext(args[0]) != "" {
		return args[1], args[0]
	}
	return args[0], args[1]
}

func listOf(views []engine.View) report.View {
	list := engine.Table{Header: []string{"view", "shows"}}
	for _, view := range views {
		list.Rows = append(list.Rows, []string{view.Name, view.Summary})
	}
	return report.View{Name: "views", Sections: []engine.Section{{Table: &list}}}
}

// showView builds a view and prints it. One that is nothing but a graph is DOT by default.
func (c *call) showView(s *engine.Spec, view engine.View) (suite.Status, error) {
	sections, err := view.Build(engine.ViewOptions{Work: c.work, Method: chosen[engine.Method](c.Context, "method")})
	if err != nil {
		return c.refuseView(s, err)
	}
	hasGraph := slices.ContainsFunc(sections, func(s engine.Section) bool { return s.Graph != nil })
	onlyGraph := hasGraph && len(sections) == 1 && sections[0].Table == nil && len(sections[0].Lines) == 0
	if onlyGraph && !c.IsSet("format") {
		c.style.Format = report.DOT
	}
	if c.style.Format == report.DOT && !hasGraph {
		return 0, fmt.Errorf("the view %s is no graph, so it has no DOT form", view.Name)
	}
	return suite.Passed, c.print(report.View{Name: view.Name, Sections: sections})
}

// refuseView says why a view could not be built: a limit was reached, or it does not apply.
func (c *call) refuseView(s *engine.Spec, why error) (suite.Status, error) {
	var problems diag.List
	if _, isLimit := errors.AsType[*limit.Error](why); isLimit {
		problems.Errorf(s.File.Pos, diag.Limit, "%v", why)
		_, err := c.refuse(problems)
		return suite.Undecided, err
	}
	found := problems.Errorf(s.File.Pos, diag.Unmet, "%v", why)
	if refusal, ok := errors.AsType[*engine.Refusal](why); ok {
		found.Details = refusal.Reason
	}
	return c.refuse(problems)
}
