//go:build unix

package bench

import "testing"

const eva = root + "/specs/eva/eva-"

// BenchmarkCompareEva compares the three definitions of Eva with default settings.
func BenchmarkCompareEva(b *testing.B) {
	measure(b, "0 undecided, 0 disagreed", langspec(b), "compare", eva+"w-grammar.yaml", eva+"attribute-grammar.yaml", eva+"vdl.yaml")
}

// BenchmarkGenerateEva makes 1,000 programs that meet Eva's context conditions.
func BenchmarkGenerateEva(b *testing.B) {
	measure(b, "begin", langspec(b), "generate", "--count", "1000", eva+"w-grammar.yaml")
}
