package rules

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

func (l *Loaded) declareBuiltIns() {
	firstArgument := func(m *expr.Machine) value.Value { return m.Arguments()[0] }
	l.byName["null"] = l.declareBuiltIn("null", 0, l.file.Pos, nil)
	l.byName["pass"] = l.declareBuiltIn("pass", 1, l.file.Pos, firstArgument)
	l.byName["error"] = l.declareError(1, l.file.Pos)
	l.someTree = control.Single(&l.byName["null"].Op)
}

// declareError declares the instruction error. Each mention has its own, so that the fault can point at it.
func (l *Loaded) declareError(arity int, pos diag.Pos) *Instruction {
	in := l.declareBuiltIn("error", arity, pos, func(m *expr.Machine) value.Value {
		m.Raise(errorFault(pos, m.Arguments()))
		return value.Null
	})
	in.isError = true
	return in
}

// errorFault returns the fault of the instruction error with the given arguments.
func errorFault(pos diag.Pos, args []value.Value) *expr.Fault {
	if len(args) == 0 {
		return &expr.Fault{Pos: pos, Message: "the instruction error was reached"}
	}
	message, isText := args[0].AsString()
	if !isText {
		message = args[0].Brief()
	}
	fault := &expr.Fault{Pos: pos, Message: message, SpecMessage: message}
	if len(args) == 1 || args[1].IsNull() {
		return fault
	}
	place, ok := expr.PlaceOf(args[1])
	if !ok {
		return &expr.Fault{Pos: pos, Message: "error takes a place such as {line: 1, column: 1} as its second argument, but is given " + args[1].Brief()}
	}
	fault.Place = place
	return fault
}

// What one charged step pays for in a case.
const (
	operatorsPerStep = 3
	nodesPerStep     = 4
	argumentsPerStep = 8 // that are copied from a memo
)

// compiler compiles the parts of one instruction, or of the first state.
type compiler struct {
	*Loaded
	scope *expr.Scope
	uses  *[]Use
}

// compileInstruction compiles the cases of an instruction, which share one scope.
func (l *Loaded) compileInstruction(s source) {
	before := len(*l.found)
	c := compiler{Loaded: l, scope: l.library.NewScope(l.hostWithState(), l.found), uses: &s.Uses}
	l.library.EnterRule(s.Head)
	c.scope.Params(s.params)
	c.scope.Where(s.Where)

	guardCost := 0            // of the guards so far: all are tried on the way to a case
	var catchAll *syntax.Case // the first case that always applies
	var guards []expr.Expr
	for i := range s.Cases {
		written := &s.Cases[i]
		if written.Head == "T" && !c.hasMeaning("T") {
			written.Guard = nil // books print T for otherwise
		}
		guards = append(guards, written.Guard)
		compiled := c.compileCase(s.Head, written, &guardCost)
		s.cases = append(s.cases, compiled)
		l.Cases = append(l.Cases, compiled)
		if catchAll != nil {
			l.found.Warnf(written.Pos, diag.Unreachable, "this case can never apply: it comes after %s, which is always true", catchAll.Head)
		} else if alwaysApplies(*written) {
			catchAll = written
		}
	}

	mistakes := (*l.found)[before:]
	if s.LostWhere {
		// The names of a "where" that could not be read would each be reported.
		mistakes = slices.DeleteFunc(mistakes, func(d diag.Diagnostic) bool { return d.Code == diag.UndefinedName })
		*l.found = (*l.found)[:before+len(mistakes)]
	} else if catchAll == nil && !mistakes.HasErrors() {
		// A run may find that no case applies, and must then say why.
		for i, written := range s.Cases {
			c.scope.Aside(func() { s.cases[i].parts = c.takeApart(written.Guard, 0) })
		}
	}
	if len(guards) > 0 && guards[0] == nil {
		s.unguarded = s.cases[0]
	}
	s.dispatch = c.scope.Dispatch(guards)
	s.scope = c.scope
	s.frame = c.scope.Frame()
}

// alwaysApplies reports whether a case has no guard, or the guard true.
func alwaysApplies(c syntax.Case) bool { return c.Guard == nil || c.Head == "true" }

// hasMeaning reports whether the spec defines a name.
func (c compiler) hasMeaning(name string) bool {
	return c.scope.IsLocal(name) || c.library.Function(name) != nil || c.findGiven(name) >= 0
}

// compileCase compiles the next case of the instruction with the given head, and adds the cost of its guard to guardCost.
func (c compiler) compileCase(head string, written *syntax.Case, guardCost *int) *Case {
	compiled := &Case{Pos: written.Pos, Text: head, index: len(c.Cases)}
	if written.Head != "" {
		compiled.Text += ": " + written.Head
	}
	c.library.EnterRule(compiled.Text)
	compiled.earlierSteps = *guardCost / operatorsPerStep
	if written.Guard != nil {
		*guardCost += c.costOf(func() { compiled.guard = c.scope.Test(written.Guard) })
	}
	actionCost := c.costOf(func() { c.compileAction(written, compiled) })
	compiled.steps = stepSteps + (*guardCost+actionCost+1)/operatorsPerStep
	if compiled.macro != nil {
		compiled.steps += len(compiled.macro.items) / nodesPerStep
	}
	if c.probes != nil {
		compiled.probe = c.probeCase(written, compiled)
	}
	return compiled
}

// costOf returns the cost of evaluating once all the expressions that a task compiles.
func (c compiler) costOf(compile func()) int {
	before := c.scope.Steps()
	compile()
	return c.scope.Steps() - before
}

// compileAction compiles the tree of a macro, or else the lines of a basic action.
// A tree for s-c is pushed straight from the effect, which has room for one tree only.
func (c compiler) compileAction(written *syntax.Case, compiled *Case) {
	if written.Tree != nil {
		compiled.macro = c.template(written.Tree, false)
		return
	}
	var trees int
	for _, w := range written.Lines {
		if w.Tree != nil {
			trees++
		}
	}
	for i, w := range written.Lines {
		if slices.ContainsFunc(written.Lines[:i], func(other syntax.Line) bool { return other.Target == w.Target }) {
			c.found.Errorf(w.Pos, diag.DuplicateName, "%s is given two values in one action, whose lines all take effect at once", w.Target)
		}
		l := line{target: c.target(w.Target), pos: w.Pos}
		if l.target == controlTarget && w.Tree != nil && trees == 1 {
			l.jump = c.template(w.Tree, true)
		} else {
			l.code = c.rightSide(w.Right)
		}
		compiled.lines = append(compiled.lines, l)
		compiled.footprint.Writes |= uint64(c.componentNamed(w.Target))
	}
}

// target returns the target of a line that starts with a selector or PASS.
func (l *Loaded) target(name string) int {
	if index, ok := l.components[name]; ok {
		return index
	}
	if name == syntax.Control {
		return controlTarget
	}
	return passTarget
}

// rightSide compiles an expression, or a tree that is used as a value.
func (c compiler) rightSide(right syntax.Right) expr.Code {
	if right.Tree == nil {
		return c.expression(right.Expr, nil)
	}
	t := c.template(right.Tree, true)
	return func(m *expr.Machine) value.Value { return evaluator(m).buildTree(t).Value() }
}

// expression compiles e. Where a name has no value because it is an
// instruction or the return place of a node below, the message says so.
func (c compiler) expression(e expr.Expr, below []*filler) expr.Code {
	before := len(*c.found)
	code := c.scope.Compile(e)
	for i := before; i < len(*c.found); i++ {
		if mistake := &(*c.found)[i]; mistake.Code == diag.UndefinedName {
			c.explainUndefined(mistake, below)
		}
	}
	return code
}

// explainUndefined rewords the error about an unknown name, if it has a meaning in trees.
func (c compiler) explainUndefined(mistake *diag.Diagnostic, below []*filler) {
	_, name, _ := diag.Excerpt(mistake.Pos)
	for _, f := range below {
		if f.place == name {
			f.misused = true
			mistake.Message = fmt.Sprintf("the return place %s must be a whole argument, since it has no value yet when the tree is built; compute with it in the instruction that receives it", name)
			mistake.Suggestion = ""
		}
	}
	if c.byName[name] != nil {
		mistake.Message = fmt.Sprintf("%s is an instruction, which cannot stand inside an expression; make it a node of a tree, with a label for its value", name)
		mistake.Suggestion = ""
	}
	if c.byName[name] != nil || c.byName[mistake.Suggestion] != nil {
		c.incomplete = true // a use of that instruction is lost
	}
}

// declareBuiltIn declares an instruction with one case, which returns what code gives, if there is one.
func (l *Loaded) declareBuiltIn(name string, arity int, pos diag.Pos, code expr.Code) *Instruction {
	only := &Case{index: -1, steps: stepSteps}
	if code != nil {
		only.lines = []line{{target: passTarget, code: code}}
	}
	in := l.declare(name, arity, pos)
	in.BuiltIn = true
	in.frame = expr.FrameOf(arity)
	in.cases = []*Case{only}
	in.unguarded = only
	return in
}

// maxErrorArguments allows error, error(message) and error(message, place).
const maxErrorArguments = 2
