package generate

import "math/rand/v2"

// dice is a seeded source of choices. It uses whole numbers only, so that every machine chooses alike.
type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

// chance is true in the given number of cases out of a hundred.
func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// small returns a number up to most, and more often a small one.
func (d dice) small(most int) int { return d.IntN(1 + d.IntN(most+1)) }

func pick[T any](d dice, from []T) T { return from[d.IntN(len(from))] }

// tournament picks some items at random, and returns the one that costs least.
func tournament[T any](d dice, from []T, entrants int, cost func(T) int) T {
	best := pick(d, from)
	least := cost(best)
	for range entrants - 1 {
		other := pick(d, from)
		if c := cost(other); c < least {
			best = other
			least = c
		}
	}
	return best
}

// lottery chooses one of some items that are offered one by one, each with a weight (reservoir sampling).
type lottery[T any] struct {
	winner T
	total  int
}

func (l *lottery[T]) offer(d dice, item T, weight int) {
	l.total += weight
	if weight > 0 && d.IntN(l.total) < weight {
		l.winner = item
	}
}

func (l *lottery[T]) isEmpty() bool { return l.total == 0 }

// pickSpot returns the index of a spot whose phrase passes a test, or -1.
func (d dice) pickSpot(o outline, test func(*phrase) bool) int {
	return d.pickIndex(len(o), func(i int) bool { return test(o[i].phrase) })
}

// pickIndex returns a number below n that passes a test, or -1.
func (d dice) pickIndex(n int, test func(int) bool) int {
	// Most tests pass often, so a few guesses usually save the walk.
	const guesses = 6
	for range min(n, guesses) {
		if i := d.IntN(n); test(i) {
			return i
		}
	}
	l := lottery[int]{winner: -1}
	for i := range n {
		if test(i) {
			l.offer(d, i, 1)
		}
	}
	return l.winner
}
