package graph

// Membership returns, for each vertex, the index of the component that has it.
func Membership[V ~int | ~int32](components [][]V) []int {
	count := 0
	for _, component := range components {
		count += len(component)
	}
	of := make([]int, count)
	for c, component := range components {
		for _, v := range component {
			of[v] = c
		}
	}
	return of
}
