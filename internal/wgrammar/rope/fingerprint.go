package rope

import (
	"math/bits"
	"math/rand/v2"
)

// A fingerprint is a string read as a polynomial modulo 2^61-1, at two points.
type fingerprint [2]uint64

const modulus = 1<<61 - 1

// points is drawn anew by each process, so that no input can be made to
// collide: two strings of n bytes do so with a chance below (n/2^61)^2.
var points = fingerprint{2 + rand.Uint64N(modulus-2), 2 + rand.Uint64N(modulus-2)}

func reduce(x uint64) uint64 {
	if x >= modulus {
		x -= modulus
	}
	return x
}

func product(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	return reduce((hi<<3 | lo>>61) + lo&modulus)
}

func (f fingerprint) times(g fingerprint) fingerprint {
	return fingerprint{product(f[0], g[0]), product(f[1], g[1])}
}

func (f fingerprint) plus(g fingerprint) fingerprint {
	return fingerprint{reduce(f[0] + g[0]), reduce(f[1] + g[1])}
}

var powers = func() (p [leaf + 1]fingerprint) {
	p[0] = fingerprint{1, 1}
	for i := range leaf {
		p[i+1] = p[i].times(points)
	}
	return p
}()

// hashed returns the tree of a value, which for a short one has only the fingerprint.
func (s *Store) hashed(v Value) *tree {
	if s.nodes[v].tree == 0 {
		var x, y uint64
		for _, b := range []byte(s.text(v)) {
			x, y = reduce(product(x, points[0])+uint64(b)), reduce(product(y, points[1])+uint64(b))
		}
		s.nodes[v].tree = s.trees.Add(tree{hash: fingerprint{x, y}, power: powers[s.Len(v)]})
		s.budget.Spend(2 + int64(s.Len(v))/16)
	}
	return s.tree(v)
}
