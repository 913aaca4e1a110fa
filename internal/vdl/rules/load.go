package rules

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Loaded is a spec that has been compiled, with what its warnings are worked out from.
type Loaded struct {
	*Machine
	file       *spec.File
	d          *diag.List
	predicates *predicate.Table
	library    *expr.Library
	byName     map[string]*Instruction
	suggester  diag.Suggester // of the names of instructions
	sources    []source
	first      []firstValue
	components map[string]int
	places     map[string]*control.Place

	exprs      []expr.Expr           // every expression of the spec
	narrowed   map[*expr.Name]needs  // the mentions of xi that need only some components
	generators map[*expr.Name]bool   // the names before "in" in a clause
	localNames map[string]bool       // every name that is local somewhere, and so may hide a function
	reads      map[*expr.Scope]needs // what each scope reads of the state by itself
	read       []mention             // the components that are read
	written    []mention
	wanted     []want
	mentioned  map[string]bool
	// incomplete is set once a definition or a mention of an instruction is lost to a mistake.
	incomplete bool
}

// source is an instruction as it is written.
type source struct {
	*Instruction
	params []*expr.Name
	body   *spec.Node
	syntax.Definition
}

// want is a node with a label.
type want struct {
	*Instruction
	pos diag.Pos
}

type mention struct {
	name string
	pos  diag.Pos
}

// Load compiles a spec, however faulty, and adds its errors to d. Warnings that
// come up on the way are added too; [Loaded.Warn] finds the rest.
func Load(file *spec.File, d *diag.List) *Loaded {
	l := &Loaded{
		Machine: &Machine{Pos: file.Pos}, file: file, d: d,
		byName: map[string]*Instruction{}, components: map[string]int{}, places: map[string]*control.Place{},
		narrowed: map[*expr.Name]needs{}, generators: map[*expr.Name]bool{}, reads: map[*expr.Scope]needs{},
		mentioned: map[string]bool{}, localNames: map[string]bool{},
	}
	l.readPredicates()
	l.readGiven()
	l.library = expr.NewLibrary(file.Root.Get("functions"), expr.VDL, d)
	l.declareInstructions()
	l.readInitial()
	l.readDefinitions()
	result := l.readResult()
	l.survey(result)

	l.library.Compile(l.host(true), d)
	l.compileInitial()
	for _, s := range l.sources {
		l.compileInstruction(s)
	}
	l.result = l.library.Expression(result, l.host(true), d)
	l.predicates.Close()
	if l.state != nil {
		l.stateFields = l.state.Fields(l.Components)
	}
	l.findReach()
	l.findOpacity()
	return l
}

func (l *Loaded) readPredicates() {
	root := l.file.Root
	l.predicates = predicate.Read(root.Get("predicates"), l.d)
	if node := root.Get("program"); !node.IsEmpty() {
		l.Program, l.ProgramPos = l.predicates.Parse(node), node.Pos
	}
	if node := root.Get("state"); !node.IsEmpty() {
		l.state, l.statePos = l.predicates.Parse(node), node.Pos
	}
}

func (l *Loaded) readGiven() {
	l.given = []given{{name: "program"}}
	for _, pair := range l.file.Root.Get("given").AsMapping("given", l.d) {
		if name := pair.Key.String(); name == "program" || name == "xi" {
			l.d.Errorf(pair.Key.Pos(), diag.DuplicateName, "%s has a meaning already, and cannot be given", name)
		} else {
			l.given = append(l.given, given{name, expr.Data(pair.Value, l.d), true})
		}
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

func (l *Loaded) declareInstructions() {
	l.declareBuiltIns()
	for _, pair := range l.file.Root.Get("instructions").AsMapping("instructions", l.d) {
		name, params, ok := expr.ParseHead(spec.Tidy(pair.Key), expr.VDL, l.d)
		if l.incomplete = l.incomplete || !ok; name == nil {
			continue
		}
		in := l.declare(name.Text, len(params), name.Pos())
		in.Head = strings.TrimSpace(pair.Key.String())
		if first := l.byName[name.Text]; first != nil && !first.BuiltIn {
			l.d.Errorf(name.Pos(), diag.DuplicateName, "the instruction %s is defined twice", name.Text).
				Details = []diag.Detail{{Pos: first.Pos, Text: "it is first defined here"}}
			first.Arity, l.incomplete = anyArity, true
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

// checkSharedNames keeps it plain whether a right side is a tree.
func (l *Loaded) checkSharedNames() {
	const why = "a right side that starts with this name would be taken for a tree"
	for _, s := range l.sources {
		if l.library.Function(s.Name) != nil {
			l.d.Errorf(s.Pos, diag.DuplicateName, "%s is both an instruction and a function; %s", s.Name, why)
		} else if l.predicates.Lookup(s.Name) != nil {
			l.d.Errorf(s.Pos, diag.DuplicateName, "%s is both an instruction and a predicate; %s", s.Name, why)
		}
		for _, param := range s.params {
			if in := l.byName[param.Text]; in != nil && !in.BuiltIn {
				l.d.Errorf(param.Pos(), diag.DuplicateName, "%s is both an instruction and a parameter; %s", param.Text, why).
					Details = []diag.Detail{{Pos: in.Pos, Text: "the instruction is defined here"}}
			}
		}
	}
}

func (l *Loaded) parser(params []*expr.Name) syntax.Parser {
	return syntax.Parser{Diagnostics: l.d, IsInstruction: func(name string) bool {
		return l.byName[name] != nil && l.library.Function(name) == nil && !l.predicates.Declares(name) &&
			!slices.ContainsFunc(params, func(p *expr.Name) bool { return p.Text == name })
	}}
}

func (l *Loaded) readDefinitions() {
	for i := range l.sources {
		s := &l.sources[i]
		text, ok := s.body.AsRules("the definition of an instruction", l.d)
		if !ok {
			l.incomplete, s.Broken = true, true
			continue
		}
		s.Definition = l.parser(s.params).Definition(text)
		if l.incomplete = l.incomplete || s.Broken; len(s.Cases) == 0 && !s.Broken {
			l.d.Errorf(s.Pos, diag.RuleSyntax, "the instruction %s has no action; write null for one that does nothing", s.Name)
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
		l.Components = append(l.Components, value.Str(selector))
	}
}

// readResult returns the result's expression, which is the final state if there is none.
func (l *Loaded) readResult() expr.Expr {
	node := l.file.Root.Get("result")
	if !node.IsEmpty() {
		if text, ok := node.AsExpression("the result", l.d); ok {
			l.ResultPos = node.Pos
			return expr.Parse(text, expr.VDL, l.d)
		}
	}
	l.ResultPos = l.file.Pos
	return expr.Parse(diag.NewText("", "xi"), expr.VDL, l.d)
}
