//go:build unix

package bench

import "testing"

// BenchmarkMutateLox tests the bundled Lox and its translator by mutation, with the search for witnesses.
func BenchmarkMutateLox(b *testing.B) {
	measure(b, " killed", langspec(b), "mutate", root+"/specs/lox/lox.yaml")
}

// BenchmarkMutateWGrammar loads and checks a grammar again for each change.
func BenchmarkMutateWGrammar(b *testing.B) {
	measure(b, " killed", langspec(b), "mutate", root+"/specs/w-grammar/declarations.yaml")
}
