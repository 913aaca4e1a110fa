package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Host supplies a formalism's own names. Its hooks are called while compiling,
// once for each mention of a name that is not local, so they can also record
// what an expression reads. A hook may be nil, or return nil for a name that it
// does not know.
type Host struct {
	// Component compiles the selection of a constant key from a name: L.v,
	// s-x(xi), xi["s-x"]. If it declines, Value is asked for the name.
	Component func(s *Scope, base *Name, key value.Value, at Expr) Code
	// Value compiles a name on its own.
	Value func(s *Scope, name *Name) Code
	// Predicate compiles a name that is applied to one argument.
	Predicate func(s *Scope, name *Name) func(*Machine, value.Value) bool
	// Names lists what may be suggested for a misspelt name.
	Names func() []string
}

// Function is an entry of the "functions" key.
type Function struct {
	Name   *Name
	Params []*Name
	Body   Expr
	Scope  *Scope // once the library is compiled

	broken bool // its head could not be read, so its calls are not checked
	code   Code
	steps  int  // charged for each call
	height int  // of the body, in levels of operators
	result Type // what it can give, whatever its arguments; 0 until that is inferred
}

// Library holds a spec's functions.
type Library struct {
	dialect   Dialect
	functions []*Function
	byName    map[string]*Function
	// hidden holds the built-in functions that were found hidden by a name of the host.
	hidden map[string]bool
	// suggestions counts the searches for a near name, each of which looks at every name.
	suggestions int
}

// LoadFunctions reads and compiles the value of the "functions" key, which may
// be nil. The host supplies the names that the functions see.
func LoadFunctions(node *spec.Node, dialect Dialect, host Host, d *diag.List) *Library {
	l := NewLibrary(node, dialect, d)
	l.Compile(host, d)
	return l
}

// NewLibrary is the first half of LoadFunctions: it reads the functions.
func NewLibrary(node *spec.Node, dialect Dialect, d *diag.List) *Library {
	l := &Library{dialect: dialect, byName: map[string]*Function{}, hidden: map[string]bool{}}
	for _, entry := range node.AsMapping("functions", d) {
		name, params, ok := ParseHead(spec.Tidy(entry.Key), dialect, d)
		if name == nil {
			continue
		}
		f := &Function{Name: name, Params: params, broken: !ok, Body: &Bad{name.span}}
		if entry.Value.IsEmpty() {
			d.Errorf(name.Pos(), diag.RuleSyntax, "the function %s has no body", name.Text)
		} else if text, isText := entry.Value.AsExpression("the body of a function", d); isText && ok {
			f.Body = Parse(text, dialect, d)
		}
		if first := l.byName[name.Text]; first != nil {
			d.Errorf(name.Pos(), diag.DuplicateName, "the function %s is defined twice", name.Text).
				Details = []diag.Detail{{Pos: first.Name.Pos(), Text: "it is first defined here"}}
			first.broken = first.broken || len(first.Params) != len(params)
			continue
		}
		l.functions = append(l.functions, f)
		l.byName[name.Text] = f
	}
	return l
}

// Compile is the second half of LoadFunctions.
func (l *Library) Compile(host Host, d *diag.List) {
	for _, f := range l.functions {
		s := l.NewScope(host, d)
		s.Owner, f.Scope = f, s
		s.Params(f.Params)
		f.code = s.Compile(f.Body)
		f.steps = s.Steps()
		f.height = f.Body.node().height + 1
	}
	for _, f := range l.functions {
		l.inferResult(f)
	}
}

// Functions lists the functions in the order written.
func (l *Library) Functions() []*Function { return l.functions }

// Function returns the function of a name, or nil.
func (l *Library) Function(name string) *Function { return l.byName[name] }

// Expression compiles an expression that has no parameters.
func (l *Library) Expression(e Expr, host Host, d *diag.List) Code {
	s := l.NewScope(host, d)
	return s.Close(s.Compile(e))
}
