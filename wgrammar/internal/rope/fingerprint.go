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

// hashed returns the node of a value, with its fingerprint filled in.
func (s *Store) hashed(v Value) *node {
	n := &s.nodes[v]
	if n.power[0] == 0 {
		var x, y uint64
		for i := range len(n.text) {
			b := uint64(n.text[i])
			x, y = reduce(product(x, points[0])+b), reduce(product(y, points[1])+b)
		}
		n.hash, n.power = fingerprint{x, y}, powers[n.length]
		s.budget.Spend(int64(n.length) / 32)
	}
	return n
}
