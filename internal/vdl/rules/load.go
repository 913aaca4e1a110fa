package rules

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Loaded is a spec that has been compiled, with what its warnings are worked out from.
type Loaded struct {
	*Machine
	file   *spec.File
	found  *diag.List
	probes *probe.Table // nil for ordinary runs
	// incomplete is set once a definition or a mention of an instruction is lost to a mistake.
	incomplete bool
	suggester  diag.Suggester // of the names of instructions

	// What the spec declares:
	predicates  *predicate.Table
	library     *expr.Library
	byName      map[string]*Instruction
	sources     []source
	firstValues []firstValue
	resultExpr  expr.Expr
	components  map[string]int // indexes into Machine.Components
	written     []mention      // each place where a component is given a value

	// What is found before compiling:
	exprs         []expr.Expr                 // every expression of the spec
	generators    map[*expr.Name]bool         // the names before "in" in a clause
	localNames    map[string]bool             // every name that is local somewhere, and so may hide a function
	argumentReads map[*expr.Name]componentSet // what is read of each xi that is the argument of a function

	// What is found while compiling:
	places      map[string]*control.Place
	scopeReads  map[*expr.Scope]componentSet        // what each scope reads of the state by itself
	read        []mention                           // each place where a component is read
	labelled    []labelledNode                      // the nodes whose value is wanted
	usedGiven   map[string]bool                     // the given names that some expression mentions
	predicateAt map[*expr.Name]*predicate.Predicate // what each applied name stands for, if it is a predicate
}

// source is an instruction as it is written.
type source struct {
	*Instruction
	params []*expr.Name
	body   *spec.Node
	syntax.Definition
}

// labelledNode is a node of a tree that has a label.
type labelledNode struct {
	*Instruction
	pos diag.Pos
}

// mention is a selector at one place in the spec.
type mention struct {
	name string
	pos  diag.Pos
}

// Load compiles a spec, however faulty, and adds its errors to found. Warnings
// that come up on the way are added too; [Loaded.Warn] finds the rest.
func Load(file *spec.File, found *diag.List) *Loaded { return load(file, found, nil) }

// LoadProbed compiles a spec whose mistakes are known, with probes; see [Evaluator.Probe].
func LoadProbed(file *spec.File, probes *probe.Table) *Machine {
	probes.EnterMachine()
	return load(file, new(diag.List), probes).Machine
}

// load is Load with a table for the probes, or nil.
func load(file *spec.File, found *diag.List, probes *probe.Table) *Loaded {
	l := &Loaded{
		probes:        probes,
		Machine:       &Machine{Pos: file.Pos, WarmUp: usualWarmUp},
		file:          file,
		found:         found,
		byName:        map[string]*Instruction{},
		components:    map[string]int{},
		generators:    map[*expr.Name]bool{},
		localNames:    map[string]bool{},
		argumentReads: map[*expr.Name]componentSet{},
		places:        map[string]*control.Place{},
		scopeReads:    map[*expr.Scope]componentSet{},
		usedGiven:     map[string]bool{},
		predicateAt:   map[*expr.Name]*predicate.Predicate{},
	}

	// Read. All names are declared first, since they decide whether a right side is a tree.
	l.readPredicates()
	l.readGiven()
	l.library = expr.NewLibrary(file.Root.Get("functions"), expr.VDL, found)
	l.library.Probe(probes)
	l.declareInstructions()
	l.readInitial()
	l.readDefinitions()
	l.resultExpr = l.readResult()
	l.survey()
	l.findParameterReads()

	// Compile. This may name new predicates, such as is-a-list, so their table is closed last.
	l.library.Compile(l.hostWithState(), found)
	l.library.EnterRule("initial")
	l.compileInitial()
	for _, s := range l.sources {
		l.compileInstruction(s)
	}
	l.library.EnterRule("result")
	l.result = l.library.Expression(l.resultExpr, l.hostWithState(), found)
	l.predicates.Close()

	// Analyse, for the search.
	if l.state != nil {
		l.stateFields = l.state.Fields(l.Components)
	}
	l.findReach()
	l.findOpacity()
	return l
}

func (l *Loaded) readPredicates() {
	root := l.file.Root
	l.predicates = predicate.Read(root.Get("predicates"), l.found)
	if node := root.Get("program"); !node.IsEmpty() {
		l.Program = l.predicates.Parse(node)
		l.ProgramPos = node.Pos
	}
	if node := root.Get("state"); !node.IsEmpty() {
		l.state = l.predicates.Parse(node)
		l.statePos = node.Pos
	}
}

// readGiven declares the program, the spec's given names, and those that only examples give.
func (l *Loaded) readGiven() {
	l.given = []given{{name: programName}}
	for _, pair := range l.file.Root.Get("given").AsMapping("given", l.found) {
		name := pair.Key.String()
		if name == programName || name == stateName {
			l.found.Errorf(pair.Key.Pos(), diag.DuplicateName, "%s has a meaning already, and cannot be given", name)
			continue
		}
		l.given = append(l.given, given{name: name, value: expr.Data(pair.Value, l.found), hasValue: true})
	}
	for _, pair := range l.givenByExamples() {
		if l.findGiven(pair.Key.String()) < 0 {
			l.given = append(l.given, given{name: pair.Key.String()})
		}
	}
}

func (l *Loaded) givenByExamples() (pairs []spec.Pair) {
	for _, example := range l.file.Examples {
		if example.Given != nil {
			pairs = append(pairs, example.Given.Pairs...)
		}
	}
	return pairs
}

func (m *Machine) findGiven(name string) int {
	return slices.IndexFunc(m.given, func(g given) bool { return g.name == name })
}

func (l *Loaded) declare(name string, arity int, pos diag.Pos) *Instruction {
	in := &Instruction{Op: control.Op{Name: name, Index: len(l.Instructions), Arity: arity}, Pos: pos, Head: name}
	l.Instructions = append(l.Instructions, in)
	return in
}

// anyArity marks an instruction whose head has a mistake, so that its uses are not checked.
const anyArity = -1

// declareInstructions reads the heads of the instructions, and keeps their bodies for later.
func (l *Loaded) declareInstructions() {
	l.declareBuiltIns()
	for _, pair := range l.file.Root.Get("instructions").AsMapping("instructions", l.found) {
		name, params, ok := expr.ParseHead(spec.Tidy(pair.Key), expr.VDL, l.found)
		if !ok {
			l.incomplete = true
		}
		if name == nil {
			continue
		}
		in := l.declare(name.Text, len(params), name.Pos())
		in.Head = strings.TrimSpace(pair.Key.String())

		// A spec may redefine a built-in instruction, but not one of its own.
		if first := l.byName[name.Text]; first != nil && !first.BuiltIn {
			twice := l.found.Errorf(name.Pos(), diag.DuplicateName, "the instruction %s is defined twice", name.Text)
			twice.Details = []diag.Detail{{Pos: first.Pos, Text: "it is first defined here"}}
			first.Arity = anyArity
			l.incomplete = true
		} else {
			l.byName[name.Text] = in
		}
		if !ok {
			in.Arity = anyArity
			continue
		}
		l.sources = append(l.sources, source{Instruction: in, params: params, body: pair.Value})
	}
	l.checkSharedNames()
}

// checkSharedNames reports an instruction that shares its name with a function, a predicate or a parameter.
func (l *Loaded) checkSharedNames() {
	const why = "a right side that starts with this name would be taken for a tree"
	for _, s := range l.sources {
		if l.library.Function(s.Name) != nil {
			l.found.Errorf(s.Pos, diag.DuplicateName, "%s is both an instruction and a function; %s", s.Name, why)
		} else if l.predicates.Lookup(s.Name) != nil {
			l.found.Errorf(s.Pos, diag.DuplicateName, "%s is both an instruction and a predicate; %s", s.Name, why)
		}
		for _, param := range s.params {
			if in := l.byName[param.Text]; in != nil && !in.BuiltIn {
				clash := l.found.Errorf(param.Pos(), diag.DuplicateName, "%s is both an instruction and a parameter; %s", param.Text, why)
				clash.Details = []diag.Detail{{Pos: in.Pos, Text: "the instruction is defined here"}}
			}
		}
	}
}

// parser returns a parser for a definition with the given parameters. A shared
// name has been reported, and is not taken for the instruction.
func (l *Loaded) parser(params []*expr.Name) syntax.Parser {
	isInstruction := func(name string) bool {
		isParam := slices.ContainsFunc(params, func(p *expr.Name) bool { return p.Text == name })
		return l.byName[name] != nil && !isParam && l.library.Function(name) == nil && !l.predicates.Declares(name)
	}
	return syntax.Parser{Diagnostics: l.found, IsInstruction: isInstruction}
}

// readDefinitions parses the body of each instruction, and declares the components that it writes.
func (l *Loaded) readDefinitions() {
	for i := range l.sources {
		s := &l.sources[i]
		if text, ok := s.body.AsRules("the definition of an instruction", l.found); ok {
			s.Definition = l.parser(s.params).Definition(text)
		} else {
			s.Broken = true
		}
		if s.Broken {
			l.incomplete = true
		} else if len(s.Cases) == 0 {
			l.found.Errorf(s.Pos, diag.RuleSyntax, "the instruction %s has no action; write null for one that does nothing", s.Name)
		}
		for _, c := range s.Cases {
			for _, line := range c.Lines {
				if line.Target != syntax.Pass {
					l.write(line.Target, line.Pos)
				}
			}
		}
	}
}

// write notes that a component is given a value.
func (l *Loaded) write(selector string, pos diag.Pos) {
	l.written = append(l.written, mention{selector, pos})
	if _, known := l.components[selector]; !known && selector != syntax.Control {
		l.components[selector] = len(l.Components)
		l.Components = append(l.Components, value.Intern(selector))
	}
}

// readResult returns the result's expression, which is the final state if there is none.
func (l *Loaded) readResult() expr.Expr {
	node := l.file.Root.Get("result")
	if !node.IsEmpty() {
		if text, ok := node.AsExpression("the result", l.found); ok {
			l.ResultPos = node.Pos
			return expr.Parse(text, expr.VDL, l.found)
		}
	}
	l.ResultPos = l.file.Pos
	return expr.Parse(diag.NewText("", "xi"), expr.VDL, l.found)
}
