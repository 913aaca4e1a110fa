package expr

import (
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// With probes, each expression and each simple test is a site. Its code is
// wrapped in a closure that records what it gives, and that runs a mutant in
// its place if the switch says so. Without them, nothing here is called.

// scopeProbes is the state of a scope that is compiled with probes.
type scopeProbes struct {
	*probe.Table
	sites map[Expr]probedSite
	// tested has the expressions whose value is only tested, as x is in x = "a" or in not x. The test has the mutants.
	tested map[Expr]bool
	// operands has the latest names and selections, which a mutant may put in the place of another.
	operands []Expr
}

// probedSite is an expression that has been compiled with its probe.
type probedSite struct {
	code Code
	probe.Operand
}

// Probe makes all that is compiled from now on record its work in
// [Machine.Probe], which must then be set. The sites are added to the table.
func (l *Library) Probe(table *probe.Table) { l.table = table }

// isProbed reports whether every expression must be evaluated as it is written, so that its probe sees it.
func (l *Library) isProbed() bool { return l.table != nil }

// EnterRule names the function, production or case that is compiled next. Only probes need to know.
func (l *Library) EnterRule(name string) {
	if l.table != nil {
		l.table.EnterRule(name)
	}
}

func (l *Library) newScopeProbes() *scopeProbes {
	if l.table == nil {
		return nil
	}
	return &scopeProbes{Table: l.table, sites: map[Expr]probedSite{}, tested: map[Expr]bool{}}
}

// Aside compiles something that is no part of the definition as it is probed:
// a mutant, or the wording of a message. It gets no probes, and adds nothing to
// the steps of the scope. Aside drops the mistakes that are found, and reports whether there were none.
func (s *Scope) Aside(compile func()) (ok bool) {
	probes, nodes, before := s.probes, s.nodes, len(*s.d)
	s.probes = nil
	compile()
	ok = !(*s.d)[before:].HasErrors()
	*s.d = (*s.d)[:before]
	s.probes = probes
	s.nodes = nodes
	return ok
}

// probeValue is Compile with a probe.
func (s *Scope) probeValue(e Expr) Code {
	p := s.probes
	original := s.compile(e)
	fixed, isFixed := s.fixedValue(e)
	if isFixed {
		p.addConstant(fixed)
		if p.tested[e] {
			p.sites[e] = probedSite{original, probe.Operand{Site: probe.NoSite, Constant: fixed}}
			return original
		}
	}
	site := p.AddSite(e.Source())
	mutants := s.valueMutants(e, site, original)
	selects := s.isSelection(e)
	describe := s.describer(e, isFixed)
	code := func(m *Machine) (v value.Value) {
		run := m.Probe
		record := run.Visit(site)
		if run.MutatedSite == site {
			v = mutants.codes[run.Mutant-mutants.first](m)
		} else {
			v = original(m)
		}
		record.Give(v, selects || v.Kind() <= value.StringKind)
		if run.Mutant == probe.NoMutant && describe != nil {
			record.Note(describe(run, v))
		}
		if run.Mutant == probe.NoMutant && mutants != nil {
			mutants.infect(run, v)
		}
		return v
	}
	p.sites[e] = probedSite{code, probe.Operand{Site: site}}
	p.addParts(e, site)
	if _, isName := e.(*Name); (isName || selects) && !isFixed {
		p.operands = append(p.operands, e)
	}
	return code
}

// fixedValue returns the value of a constant, or of a list or set of constants.
func (s *Scope) fixedValue(e Expr) (value.Value, bool) {
	collection, isCollection := e.(*Collection)
	if !isCollection || collection.Clauses != nil || collection.Shape == value.ObjectKind {
		return s.Constant(e)
	}
	items := make([]value.Value, len(collection.Items))
	for i, item := range collection.Items {
		constant, ok := s.Constant(item)
		if !ok {
			return value.Null, false
		}
		items[i] = constant
	}
	if collection.Shape == value.SetKind {
		set := value.Set(items...)
		value.Presort(set)
		return set, true
	}
	return value.List(items...), true
}

func (p *scopeProbes) addConstant(v value.Value) {
	switch v.Kind() {
	case value.NumberKind, value.StringKind:
		p.Constants = append(p.Constants, v)
	case value.ListKind, value.SetKind:
		for item := range v.Items() {
			p.addConstant(item)
		}
	}
}

// isSelection reports whether an expression is x.a, x[k] or s-a(x).
func (s *Scope) isSelection(e Expr) bool {
	switch e := e.(type) {
	case *Field, *Index:
		return true
	case *Call:
		_, isSelector := s.Constant(e.Fun)
		return isSelector
	}
	return false
}

// addParts adds the arms of a choice as branches, and a look-up as a comparison.
func (p *scopeProbes) addParts(e Expr, site probe.SiteID) {
	switch e := e.(type) {
	case *Choice:
		for _, c := range e.Cases {
			p.Branches = append(p.Branches, probe.Branch{Pos: c.Value.Pos(), Text: c.Value.Source(), Site: p.sites[c.Value].Site})
		}
	case *Index:
		p.addComparison(site, e.Key, e.X)
	case *Collection:
		for _, item := range e.Items { // the keys of a table of built-in names, say
			if pair, isPair := item.(*Pair); isPair {
				if key, isConstant := pair.Key.(*Const); isConstant {
					p.addConstant(key.Value)
				}
			}
		}
	}
}

func (p *scopeProbes) addComparison(site probe.SiteID, left, right Expr) {
	l, hasLeft := p.sites[left]
	r, hasRight := p.sites[right]
	if hasLeft && hasRight {
		p.Comparisons = append(p.Comparisons, probe.Comparison{Site: site, Left: l.Operand, Right: r.Operand})
	}
}

// valueClasses is the number of classes that classOf tells apart.
const valueClasses = 8

// classOf says what is special about a value: that it is null, its sign, or that it has no, one or several parts.
func classOf(v value.Value) probe.Feature {
	switch v.Kind() {
	case value.NullKind:
		return 0
	case value.NumberKind:
		if !v.IsInteger() {
			return 1
		}
		return probe.Feature(3 + v.Sign())
	case value.ListKind, value.SetKind:
		return probe.Feature(5 + min(v.Len(), 2))
	case value.StringKind:
		return probe.Feature(5 + min(v.Len(), 1))
	}
	return valueClasses - 1
}

// describer returns how to find the feature of a value of an expression, or nil if it has none of its own.
// That of an arithmetic operation is the classes of its operands, so that each is tried with negative ones.
func (s *Scope) describer(e Expr, isFixed bool) func(*probe.Run, value.Value) probe.Feature {
	switch e := e.(type) {
	case *Name, *Where, *Choice:
		return nil
	case *Binary:
		left, hasLeft := s.probes.sites[e.L]
		right, hasRight := s.probes.sites[e.R]
		if !hasLeft || !hasRight || isTest(e.Op) {
			return nil
		}
		return func(run *probe.Run, _ value.Value) probe.Feature {
			return classOf(run.Value(left.Operand))*valueClasses + classOf(run.Value(right.Operand))
		}
	}
	if isFixed || s.probes.tested[e] {
		return nil
	}
	return func(_ *probe.Run, v value.Value) probe.Feature { return classOf(v) }
}

// probeTest is Test with a probe. The sites are the simple tests, and not what "and", "or" and "not" make of them.
func (s *Scope) probeTest(e Expr) test {
	p := s.probes
	comparison, isBinary := e.(*Binary)
	if unary, isUnary := e.(*Unary); isUnary && unary.Op == "not" {
		return s.test(e)
	}
	switch {
	case isBinary && (comparison.Op == "and" || comparison.Op == "or"):
		return s.probeShortCircuit(comparison)
	case isBinary && isTest(comparison.Op):
		_, isFixed := s.fixedValue(comparison.R)
		p.tested[comparison.L] = isFixed
		p.tested[comparison.R] = isFixed
	default:
		comparison = nil
		p.tested[e] = true
	}
	original := s.test(e)
	site := p.AddTest(e.Source())
	mutants := s.testMutants(e, comparison, site)
	if comparison != nil {
		p.addComparison(site, comparison.L, comparison.R)
	}
	return func(m *Machine) (holds bool) {
		run := m.Probe
		record := run.Visit(site)
		if run.MutatedSite == site {
			holds = mutants.tests[run.Mutant-mutants.first](m)
		} else {
			holds = original(m)
		}
		record.Decide(holds)
		if run.Mutant == probe.NoMutant {
			mutants.infect(run, holds)
		}
		return holds
	}
}

// probeShortCircuit makes a branch of the right operand of "and" or "or".
func (s *Scope) probeShortCircuit(e *Binary) test {
	p := s.probes
	left := s.Test(e.L)
	right := s.branchTest(e.R)
	site := p.AddSite("branch " + e.R.Source())
	p.Branches = append(p.Branches, probe.Branch{Pos: e.R.Pos(), Text: e.R.Source(), Site: site})
	settles := e.Op == "or"
	return func(m *Machine) bool {
		if left(m) == settles {
			return settles
		}
		m.Probe.Visit(site)
		return right(m)
	}
}
