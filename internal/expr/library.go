package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/probe"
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

	broken   bool // its head could not be read, so its calls are not checked
	isClosed bool // its value depends on its arguments alone
	slots    int  // the size of its frame
	code     Code
	steps    int  // charged for each call
	height   int  // of the body, in levels of operators
	result   Type // what it can give, whatever its arguments; 0 until that is inferred
}

// Library holds a spec's functions.
type Library struct {
	dialect   Dialect
	functions []*Function
	byName    map[string]*Function
	// hidden holds the built-in functions that were found hidden by a name of the host.
	hidden map[string]bool
	table  *probe.Table // nil unless the library is compiled with probes
	// foldings holds the parts of functions that wait to be folded.
	foldings []*folding

	suggester      diag.Suggester // knows the globalNames
	ownNamesListed int            // toward maxOwnNames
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
		if f := readFunction(entry, dialect, d); f != nil {
			l.add(f, d)
		}
	}
	return l
}

// readFunction parses an entry of the "functions" key. It returns nil if not even the name can be read.
func readFunction(entry spec.Pair, dialect Dialect, d *diag.List) *Function {
	name, params, headIsRead := ParseHead(spec.Tidy(entry.Key), dialect, d)
	if name == nil {
		return nil
	}
	f := &Function{Name: name, Params: params, Body: &Bad{name.span}, broken: !headIsRead}
	if entry.Value.IsEmpty() {
		d.Errorf(name.Pos(), diag.RuleSyntax, "the function %s has no body", name.Text)
		return f
	}
	text, isText := entry.Value.AsExpression("the body of a function", d)
	if isText && headIsRead {
		f.Body = Parse(text, dialect, d)
	}
	return f
}

// add takes a function into the library, unless it has one of that name.
func (l *Library) add(f *Function, d *diag.List) {
	earlier := l.byName[f.Name.Text]
	if earlier == nil {
		l.functions = append(l.functions, f)
		l.byName[f.Name.Text] = f
		return
	}
	found := d.Errorf(f.Name.Pos(), diag.DuplicateName, "the function %s is defined twice", f.Name.Text)
	found.Details = []diag.Detail{{Pos: earlier.Name.Pos(), Text: "it is first defined here"}}
	if len(earlier.Params) != len(f.Params) {
		earlier.broken = true // a call may be meant for either
	}
}

// Compile is the second half of LoadFunctions.
func (l *Library) Compile(host Host, d *diag.List) {
	for _, f := range l.functions {
		l.EnterRule(f.Name.Text)
		s := l.NewScope(host, d)
		s.Owner = f
		f.Scope = s
		s.Params(f.Params)
		f.code = s.Compile(f.Body)
		f.steps = s.Steps()
		f.height = f.Body.node().height + 1
		f.slots = s.frame.size
	}
	l.foldFunctions()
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
