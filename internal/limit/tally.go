package limit

// Tally adds up the steps of all the budgets that are made from a [Work] which has it.
// It serves one task at a time.
type Tally struct{ budgets []*Budget }

// Take returns the steps that were spent, and starts again from none.
func (t *Tally) Take() (steps int64) {
	for _, b := range t.budgets {
		steps += b.total - b.Left()
	}
	clear(t.budgets)
	t.budgets = t.budgets[:0]
	return steps
}
