// Package vdl runs machines that are defined in the Vienna Definition Language.
//
// A machine's state is an object, one of whose components is a control tree of
// instructions. Any leaf of that tree may run next. A macro replaces itself by
// a subtree; any other instruction hands a value to the nodes above it and
// replaces components of the state, the control tree among them. A program's
// results are those of all the runs that end. It is in error if any run meets a
// fault, or comes to a state from which no run can end.
//
// The work is divided among these packages:
//
//	syntax     reads the definitions of instructions
//	predicate  reads and applies predicates
//	control    holds control trees
//	rules      compiles and checks a spec, and works out one step
//	search     explores the orders of steps, with partial-order reduction
//	story      puts what a search found into words
//
// A loaded machine does not change. Each run has its own budget and caches, so a
// verdict never depends on which programs ran before it or beside it.
package vdl

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/vdl/rules"
)

// definition is a loaded machine.
type definition struct {
	file       *spec.File
	machine    *rules.Machine
	translator engine.Definition // nil if programs are objects
	problems   diag.List         // found while loading
	// warnings works them out once. It takes no budget or deadline from its caller, so all callers get the same list.
	warnings func() diag.List
}

// Load builds the definition of a spec, however faulty: its mistakes come out of Check.
func Load(file *spec.File, open engine.Opener) engine.Definition {
	d := &definition{file: file}
	loaded := rules.Load(file, &d.problems)
	d.machine = loaded.Machine
	var translatorPath string
	if node := file.Root.Get("translator"); !node.IsEmpty() {
		if text, ok := node.AsText("the path of the translator", &d.problems); ok {
			translatorPath = file.Locate(text)
			d.translator = open(text, spec.AttributeGrammar, &d.problems)
		}
	}
	d.warnings = sync.OnceValue(func() diag.List { return loaded.Warn(d.programTexts(translatorPath)) })
	return d
}

// programTexts returns the texts that show which selectors programs can have. The translator's path may be empty.
func (d *definition) programTexts(translator string) (texts rules.ProgramTexts) {
	for _, example := range d.file.Examples {
		if example.Object != nil {
			texts.Objects = append(texts.Objects, rules.Words(example.Object))
		}
	}
	if translator == "" {
		texts.Objects = append(texts.Objects, d.exampleTexts()...)
		return texts
	}
	if file, _ := d.file.Files.Read(translator, new(diag.List)); file != nil { // its faults are reported where it is loaded
		for _, source := range file.Sources() {
			texts.Objects = append(texts.Objects, source.Content)
		}
	}
	texts.Translated = d.exampleTexts
	return texts
}

// exampleTexts returns the programs of the examples that are given as text.
func (d *definition) exampleTexts() (texts []string) {
	for _, example := range d.file.Examples {
		if example.Object != nil {
			continue
		}
		texts = append(texts, example.Input.String())
		if example.File != "" {
			texts = d.appendFile(texts, example.File)
		}
	}
	return texts
}

// appendFile appends the text of a file. One that cannot be read is reported where it is used.
func (d *definition) appendFile(texts []string, path string) []string {
	source, _ := d.file.Files.ReadText(path, new(diag.List))
	if source == nil {
		return texts
	}
	return append(texts, source.Content)
}

func (d *definition) Check(opts engine.CheckOptions) engine.Findings {
	found := slices.Clone(d.problems)
	if !opts.ErrorsOnly {
		found = append(found, d.warnings()...)
	}
	return engine.Findings{Diagnostics: found}
}

// Rules lists the cases of the instructions, and then the translator's rules.
func (d *definition) Rules() (list []engine.Rule) {
	for _, c := range d.machine.Cases {
		list = append(list, engine.Rule{Kind: engine.Case, Pos: c.Pos, Text: c.Text})
	}
	if d.translator != nil {
		list = append(list, d.translator.Rules()...)
	}
	return list
}

func (d *definition) Syntax(work limit.Work) *engine.Syntax {
	if d.translator == nil {
		return nil
	}
	return d.translator.Syntax(work)
}

// Probed compiles the translator and the machine again.
func (d *definition) Probed(table *probe.Table) engine.Definition {
	probed := *d
	if translator, ok := d.translator.(engine.Prober); ok {
		probed.translator = translator.Probed(table)
	}
	probed.machine = rules.LoadProbed(d.file, table)
	return &probed
}

func (d *definition) HasResults() bool { return true }

// Instructions lists the names of the spec's instructions and of the built-in ones.
func (d *definition) Instructions() (names []string) {
	for _, in := range d.machine.Instructions {
		names = append(names, in.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
