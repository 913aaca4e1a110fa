//go:build unix

package bench

import (
	"fmt"
	"testing"
)

const (
	// plainLox uses only the notation that every release reads. It imitates doubles with exact numbers.
	plainLox   = root + "/internal/compare/testdata/slips/lox/lox.yaml"
	bundledLox = root + "/specs/lox/lox.yaml"
)

func fibonacciInLox(n int) string {
	return fmt.Sprintf("fun fib(n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); } print fib(%d);", n)
}

// BenchmarkLoxFib25 runs the definition in plain notation, which every release can read.
func BenchmarkLoxFib25(b *testing.B) {
	measure(b, `"75025"`, langspec(b), "run", plainLox, "-e", fibonacciInLox(25))
}

// BenchmarkLox runs long programs under the default limits, and two that never end.
func BenchmarkLox(b *testing.B) {
	programs := []struct{ name, text, want string }{
		{"fib-27", fibonacciInLox(27), `"196418"`},
		{"loop-of-a-million", "var s = 0; for (var i = 0; i < 1000000; i = i + 1) { s = s + i; } print s;", `"499999500000"`},
		{"endless-count", "var n = 0; while (true) n = n + 1;", "unknown"},
		{"endless-list", "class Cell {} var list; while (true) { var c = Cell(); c.next = list; list = c; }", "unknown"},
	}
	for _, p := range programs {
		b.Run("plain/"+p.name, func(b *testing.B) { measure(b, p.want, langspec(b), "run", plainLox, "-e", p.text) })
		b.Run("bundled/"+p.name, func(b *testing.B) { measure(b, p.want, langspec(b), "run", bundledLox, "-e", p.text) })
	}
}
