//go:build unix

package bench

import (
	"fmt"
	"testing"
)

const machines = root + "/internal/vdl/testdata/acceptance/"

// whileInMaude is an abstract machine for the same language, with a control
// list, a stack and a store. Like the VDL machine, it takes about twenty steps for each round of the loop.
const whileInMaude = `
mod WHILE is
  protecting INT .
  protecting QID .
  sorts Expr Stmt Item Control Store State .
  subsorts Int Qid < Expr .
  subsorts Expr Stmt < Item .
  ops plus minus : Expr Expr -> Expr [ctor] .
  op assign : Qid Expr -> Stmt [ctor] .
  op seq : Stmt Stmt -> Stmt [ctor] .
  op while : Expr Stmt -> Stmt [ctor] .
  sort Stack .
  op nil : -> Stack [ctor] .
  op _:_ : Int Stack -> Stack [ctor] .
  ops add sub : -> Item [ctor] .
  op set : Qid -> Item [ctor] .
  op loop : Expr Stmt -> Item [ctor] .
  op done : -> Control [ctor] .
  op _;_ : Item Control -> Control [ctor] .
  op empty : -> Store [ctor] .
  op _|->_ : Qid Int -> Store [ctor] .
  op __ : Store Store -> Store [ctor assoc comm id: empty] .
  op <_,_,_> : Control Stack Store -> State [ctor] .
  vars A B : Expr . vars P Q : Stmt . vars I J : Int . var X : Qid .
  var C : Control . var S : Stack . var M : Store .
  rl < I ; C, S, M > => < C, I : S, M > .
  rl < X ; C, S, (X |-> I) M > => < C, I : S, (X |-> I) M > .
  rl < plus(A, B) ; C, S, M > => < A ; (B ; (add ; C)), S, M > .
  rl < minus(A, B) ; C, S, M > => < A ; (B ; (sub ; C)), S, M > .
  rl < add ; C, J : (I : S), M > => < C, (I + J) : S, M > .
  rl < sub ; C, J : (I : S), M > => < C, (I - J) : S, M > .
  rl < assign(X, A) ; C, S, M > => < A ; (set(X) ; C), S, M > .
  rl < set(X) ; C, I : S, (X |-> J) M > => < C, S, (X |-> I) M > .
  rl < seq(P, Q) ; C, S, M > => < P ; (Q ; C), S, M > .
  rl < while(A, P) ; C, S, M > => < A ; (loop(A, P) ; C), S, M > .
  rl < loop(A, P) ; C, I : S, M > => < if I == 0 then C else P ; (while(A, P) ; C) fi, S, M > .
endm
rew < seq(assign('n, 1000000), seq(assign('s, 0),
      while('n, seq(assign('s, plus('s, 'n)), assign('n, minus('n, 1)))))) ; done,
      nil, ('n |-> 0) ('s |-> 0) > .
quit
`

// raceInMaude has the same states as the VDL machine: each increment is about to read, about to write, or done.
const raceInMaude = `
mod RACE is
  protecting NAT .
  sorts Threads State .
  op none : -> Threads [ctor] .
  op __ : Threads Threads -> Threads [ctor assoc comm id: none] .
  op read : Nat -> Threads [ctor] .
  op write : Nat Nat -> Threads [ctor] .
  op <_,_> : Threads Nat -> State [ctor] .
  op threads : Nat -> Threads .
  vars I V X : Nat . var T : Threads .
  eq threads(0) = none .
  eq threads(s I) = read(s I) threads(I) .
  rl < read(I) T, X > => < write(I, X) T, X > .
  rl < write(I, V) T, X > => < T, V + 1 > .
endm
search < threads(7), 0 > =>! < none, X > .
quit
`

func BenchmarkVDLSumToAMillion(b *testing.B) {
	const (
		program = "n := 1000000; s := 0; while n do s := s + n; n := n - 1 end"
		sum     = "500000500000"
	)
	b.Run("langspec", func(b *testing.B) {
		measure(b, sum, langspec(b), "run", machines+"while.yaml", "-e", program)
	})
	b.Run("maude", func(b *testing.B) {
		measure(b, sum, tool(b, "maude"), "-no-banner", write(b, "while.maude", whileInMaude))
	})
}

func BenchmarkVDLRaceOfSeven(b *testing.B) {
	b.Run("langspec", func(b *testing.B) {
		measure(b, "accept\n1\n2\n3\n4\n5\n6\n7\n", langspec(b), "run", machines+"race.yaml", "-e", "7")
	})
	b.Run("maude", func(b *testing.B) {
		measure(b, "Solution 7 ", tool(b, "maude"), "-no-banner", write(b, "race.maude", raceInMaude))
	})
}

// growing has a store and a recursion of any size, and checks every state.
const growing = `langspec: vdl
state: {s-c: is-control, s-store: {is-int: is-int}, s-out: is-int or null}
initial:
  s-c: "keep(v); v: start(program[1], program[2])"
result: s-out(xi)
instructions:
  start(what, n): |
    what = 'store' -> total(n, 0); fill(n)
    otherwise      -> sum(n)
  fill(n): |
    n = 0     -> null
    otherwise -> fill(n - 1); put(n)
  put(n): |
    s-store: mu(s-store(xi); <n: n>)
  total(n, t): |
    n = 0     -> PASS: t
    otherwise -> total(n - 1, t + s-store(xi)[n])
  sum(n): |
    n = 0     -> PASS: 0
    otherwise -> add(a, b); a: sum(n - 1), b: pass(n)
  add(a, b): |
    PASS: a + b
  keep(v): |
    s-out: v
`

func BenchmarkVDLInProportion(b *testing.B) {
	for _, what := range []string{"store", "recursion"} {
		for _, n := range []int64{25_000, 100_000, 400_000} {
			b.Run(fmt.Sprint(what, "-", n), func(b *testing.B) {
				measure(b, fmt.Sprint("accept\n", n*(n+1)/2), langspec(b), "run", write(b, "growing.yaml", growing), "-e", fmt.Sprintf("[%s, %d]", what, n))
			})
		}
	}
}

func BenchmarkVDLLimits(b *testing.B) {
	b.Run("endless-count", func(b *testing.B) {
		measure(b, "unknown", langspec(b), "run", machines+"while.yaml", "-e", "n := 1; while n do n := n + 1 end")
	})
	b.Run("endless-recursion", func(b *testing.B) {
		measure(b, "unknown", langspec(b), "run", write(b, "growing.yaml", growing), "-e", "[recursion, -1]")
	})
	b.Run("race-of-thirty", func(b *testing.B) {
		measure(b, "unknown\n", langspec(b), "run", machines+"race.yaml", "-e", "30")
	})
}
