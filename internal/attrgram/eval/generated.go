package eval

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// generatedCode returns the code of a formula that has no expression, from the codes of its reads.
func generatedCode(p *model.Production, f *model.Formula, operands []expr.Code) expr.Code {
	switch f.Op {
	case model.Copy:
		return operands[0]
	case model.List:
		return listCode(p, f, operands)
	case model.Concat:
		return joinCode(p, f, operands, "++", value.List(), "a list")
	case model.Union:
		return joinCode(p, f, operands, "∪", value.Set(), "a set")
	case model.Sum:
		return joinCode(p, f, operands, "+", value.Int(0), "a sum")
	}
	return func(*expr.Machine) value.Value { return value.Null }
}

// listCode returns the code that lists the values of the items of a repetition.
func listCode(p *model.Production, f *model.Formula, operands []expr.Code) expr.Code {
	empty := value.List()
	concat := expr.Operator("++", p.Pos)
	return func(m *expr.Machine) value.Value {
		list := empty
		for i, operand := range operands {
			switch v := operand(m); {
			case !f.Reads[i].Spliced:
				list = m.Append(p.Pos, list, v)
			case i == 0:
				list = v
			default:
				list = concat(m, list, v)
			}
		}
		return list
	}
}

// joinCode returns the code for an attribute under collect. Neutral is its value where no child has one.
func joinCode(p *model.Production, f *model.Formula, operands []expr.Code, operator string, neutral value.Value, what string) expr.Code {
	join := expr.Operator(operator, p.Pos)
	return func(m *expr.Machine) value.Value {
		joined := neutral
		for i, operand := range operands {
			switch v := operand(m); {
			case v.Kind() != neutral.Kind():
				read := f.Reads[i].Occurrence
				m.Failf(p.Pos, "%s is collected as %s, but %s is %s", read.Attribute.Name, what, p.Name(read), v.Brief())
			case i == 0:
				joined = v
			default:
				joined = join(m, joined, v)
			}
		}
		return joined
	}
}

// numbering takes a tree from the parser's grammar, in which the two X* of
// A -> X* a | X* b are one helper, to the one in which each has rules of its own.
// A node's parent says which helper it is, and it keeps its alternative.
type numbering struct {
	grammar      *cfg.Grammar
	ordinal      []int32   // by production of the parser: which alternative of its left side it is
	alternatives [][]int32 // by nonterminal of grammar
}

func newNumbering(parsed, g *cfg.Grammar) *numbering {
	n := &numbering{grammar: g, alternatives: make([][]int32, len(g.Nonterminals))}
	counts := make([]int32, len(parsed.Nonterminals))
	for _, p := range parsed.Productions {
		n.ordinal = append(n.ordinal, counts[p.Left.Index()])
		counts[p.Left.Index()]++
	}
	for i, p := range g.Productions {
		n.alternatives[p.Left.Index()] = append(n.alternatives[p.Left.Index()], int32(i))
	}
	return n
}

// apply returns a tree with its nodes renumbered, from the root down. The root's
// production is a written one, which has the same number in both grammars.
func (n *numbering) apply(parsed *parser.Tree) *parser.Tree {
	tree := *parsed
	tree.Grammar = n.grammar
	tree.Nodes = slices.Clone(parsed.Nodes)
	for i := len(tree.Nodes) - 1; i >= 0; i-- {
		node := tree.Nodes[i]
		for k, s := range n.grammar.Productions[node.Production].Right {
			if !s.IsTerminal() {
				child := &tree.Nodes[tree.Kids[int(node.Kids)+k]]
				child.Production = n.alternatives[s.Index()][n.ordinal[child.Production]]
			}
		}
	}
	return &tree
}
