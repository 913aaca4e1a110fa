package rope

import (
	"math/bits"
	"math/rand/v2"
)

// A fingerprint is a Karp-Rabin hash: a string is read as a polynomial modulo
// 2^61-1, and evaluated at two points. That of a concatenation follows from
// those of its parts: hash(ab) = hash(a)·point^len(b) + hash(b).
type fingerprint [2]uint64

const modulus = 1<<61 - 1

// points is drawn anew by each process, so that no input can be made to
// collide: two strings of n bytes do so with a chance below (n/2^61)^2.
var points = fingerprint{2 + rand.Uint64N(modulus-2), 2 + rand.Uint64N(modulus-2)}

// reduce returns x modulo the modulus, for x below twice that.
func reduce(x uint64) uint64 {
	if x >= modulus {
		x -= modulus
	}
	return x
}

// product multiplies modulo 2^61-1. Since 2^61 is 1 there, the bits from 61 up are added to those below.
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

// powers holds points^n for the length n of each short value.
var powers = func() (p [maxLeaf + 1]fingerprint) {
	p[0] = fingerprint{1, 1}
	for i := range maxLeaf {
		p[i+1] = p[i].times(points)
	}
	return p
}()

// hashed returns the tree of a value. A short value gets one here, which holds only its fingerprint.
func (s *Store) hashed(v Value) *tree {
	if s.nodes[v].tree == 0 {
		s.budget.Charge(2 + int64(s.Len(v))/16)
		var hash fingerprint
		for _, b := range []byte(s.leafText(v)) {
			hash = hash.times(points).plus(fingerprint{uint64(b), uint64(b)})
		}
		s.nodes[v].tree = s.trees.Add(tree{hash: hash, power: powers[s.Len(v)]})
	}
	return s.tree(v)
}
