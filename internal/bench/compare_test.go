//go:build unix

package bench

import "testing"

const eva = root + "/specs/eva/eva-"

// BenchmarkCompareEva compares the three definitions of Eva on 6,000 programs.
func BenchmarkCompareEva(b *testing.B) {
	measure(b, "0 undecided, 0 disagreed", langspec(b), "compare", "--count", "6000", eva+"w-grammar.yaml", eva+"attribute-grammar.yaml", eva+"vdl.yaml")
}

// BenchmarkGenerateEva makes 1,000 programs that meet Eva's context conditions.
func BenchmarkGenerateEva(b *testing.B) {
	measure(b, "begin", langspec(b), "generate", "--count", "1000", eva+"w-grammar.yaml")
}

const lox = root + "/internal/compare/testdata/slips/lox/lox.yaml"

// BenchmarkCompareLoxWithItself is a default comparison that finds nothing, and so takes all its effort.
func BenchmarkCompareLoxWithItself(b *testing.B) {
	measure(b, " 0 disagreed", langspec(b), "compare", "--results", lox, lox)
}

// BenchmarkGenerateLox makes 1,000 programs that print something.
func BenchmarkGenerateLox(b *testing.B) {
	measure(b, "print", langspec(b), "generate", "--count", "1000", lox)
}
