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

// builtIn declares an instruction with one case, which returns what code gives, if there is one.
func (l *Loaded) builtIn(name string, arity int, pos diag.Pos, code expr.Code) *Instruction {
	in := l.declare(name, arity, pos)
	in.BuiltIn, in.cases = true, []*Case{{index: -1, steps: stepSteps}}
	if code != nil {
		in.cases[0].lines = []line{{target: passTarget, code: code}}
	}
	return in
}

func (l *Loaded) declareBuiltIns() {
	l.byName["null"] = l.builtIn("null", 0, l.file.Pos, nil)
	l.byName["pass"] = l.builtIn("pass", 1, l.file.Pos, func(m *expr.Machine) value.Value { return evaluator(m).args[0] })
	l.byName["error"] = l.failure(1, l.file.Pos)
	l.someTree = l.someTree.Push(control.NewNode(&l.byName["null"].Op, nil, 0, nil))
}

// failure declares the instruction error. Each mention has its own, so that the fault can point at it.
func (l *Loaded) failure(arity int, pos diag.Pos) *Instruction {
	in := l.builtIn("error", arity, pos, func(m *expr.Machine) value.Value {
		message := "the instruction error was reached"
		for _, arg := range evaluator(m).args {
			var isText bool
			if message, isText = arg.AsString(); !isText {
				message = arg.Brief()
			}
		}
		m.Failf(pos, "%s", message)
		return value.Null
	})
	in.fails = true
	return in
}

// compiler compiles the parts of one instruction, or of the first state.
type compiler struct {
	*Loaded
	scope *expr.Scope
	uses  *[]Use
}

func (l *Loaded) compileInstruction(s source) {
	before := len(*l.d)
	c := compiler{Loaded: l, scope: l.library.NewScope(l.host(true), l.d), uses: &s.Uses}
	c.scope.Params(s.params)
	c.scope.Where(s.Where)
	tried := 0 // what is charged for the guards up to a case
	var always *syntax.Case
	for i, written := range s.Cases {
		compiled := &Case{Pos: written.Pos, Text: s.Head, index: len(l.Cases)}
		if written.Head != "" {
			compiled.Text += ": " + written.Head
		}
		if written.Head == "T" && !c.scope.IsLocal("T") && l.library.Function("T") == nil && l.findGiven("T") < 0 {
			written.Guard = nil // as books print otherwise
		}
		start := c.scope.Steps()
		if written.Guard != nil {
			compiled.guard = c.scope.Test(written.Guard)
		}
		tried += c.scope.Steps() - start
		start = c.scope.Steps()
		c.action(written, compiled)
		compiled.steps = int64(stepSteps + (tried+c.scope.Steps()-start+1)/3)
		if compiled.macro != nil {
			compiled.steps += int64(len(compiled.macro.items) / 4)
		}
		if always != nil {
			l.d.Warnf(written.Pos, diag.Unreachable, "this case can never apply: it comes after %s, which is always true", always.Head)
		} else if written.Guard == nil || written.Head == "true" {
			always = &s.Cases[i]
		}
		s.cases, l.Cases = append(s.cases, compiled), append(l.Cases, compiled)
	}
	if found := (*l.d)[before:]; s.LostWhere {
		// The names of a "where" that could not be read would each be reported.
		*l.d = append((*l.d)[:before], slices.DeleteFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.UndefinedName })...)
	} else if always == nil && !found.HasErrors() {
		for i, written := range s.Cases {
			s.cases[i].reason = c.reason(written.Guard, 0)
		}
	}
	s.frame, s.scope = c.scope.Frame(), c.scope
}

func (c compiler) action(written syntax.Case, compiled *Case) {
	if written.Tree != nil {
		compiled.macro = c.template(written.Tree, false)
		return
	}
	for i, w := range written.Lines {
		if slices.ContainsFunc(written.Lines[:i], func(other syntax.Line) bool { return other.Target == w.Target }) {
			c.d.Errorf(w.Pos, diag.DuplicateName, "%s is given two values in one action, whose lines all take effect at once", w.Target)
		}
		compiled.lines = append(compiled.lines, line{c.target(w.Target), w.Pos, c.right(w.Right)})
		compiled.footprint.Writes |= uint64(c.need(w.Target))
	}
}

func (l *Loaded) target(name string) int {
	if index, ok := l.components[name]; ok {
		return index
	} else if name == syntax.Control {
		return controlTarget
	}
	return passTarget
}

func (c compiler) right(right syntax.Right) expr.Code {
	if right.Tree == nil {
		return c.expression(right.Expr, nil)
	}
	t := c.template(right.Tree, true)
	return func(m *expr.Machine) value.Value { return evaluator(m).store(t).Value() }
}

// expression compiles e. Where a name has no value because it is an
// instruction or one of the given return places, the message says so.
func (c compiler) expression(e expr.Expr, places []*site) expr.Code {
	before := len(*c.d)
	code := c.scope.Compile(e)
	for i := before; i < len(*c.d); i++ {
		found := &(*c.d)[i]
		if found.Code != diag.UndefinedName {
			continue
		}
		_, name, _ := diag.Excerpt(found.Pos)
		for _, s := range places {
			if s.name == name {
				s.excused = true
				found.Message, found.Suggestion = fmt.Sprintf("the return place %s must be a whole argument, since it has no value yet when the tree is built; compute with it in the instruction that receives it", name), ""
			}
		}
		if in := c.byName[name]; in != nil {
			c.incomplete = true
			found.Message, found.Suggestion = fmt.Sprintf("%s is an instruction, which cannot stand inside an expression; make it a node of a tree, with a label for its value", name), ""
		}
		c.incomplete = c.incomplete || c.byName[found.Suggestion] != nil
	}
	return code
}
