package graph

// Never is what a HornClause needs that no number of facts can satisfy.
const Never = -1

// HornClause says that its head is a fact once so many of its body are, each counted as often as it stands there.
type HornClause struct {
	Head  int
	Body  []int
	Needs int
}

// Consequences says which of the atoms 0 to n-1 are facts. It takes linear time, by counting down for each clause.
func Consequences(n int, clauses []HornClause) []bool {
	facts := make([]bool, n)
	users := make([][]int, n)
	missing := make([]int, len(clauses))
	var found []int
	for i, c := range clauses {
		missing[i] = c.Needs
		if c.Needs == 0 {
			found = append(found, c.Head)
		}
		for _, atom := range c.Body {
			users[atom] = append(users[atom], i)
		}
	}
	for ; len(found) > 0; found = found[1:] {
		if facts[found[0]] {
			continue
		}
		facts[found[0]] = true
		for _, i := range users[found[0]] {
			missing[i]--
			if missing[i] == 0 {
				found = append(found, clauses[i].Head)
			}
		}
	}
	return facts
}
