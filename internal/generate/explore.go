package generate

// Explore runs the search, and hands each program to take, until it has done
// about so much work. It ends sooner once the second half of its work has brought no progress.
func (s *Search) Explore(work int64, take func(*Trial)) {
	for s.spent < work || s.HasExamples() {
		if s.tried >= leastTried && s.spent >= 2*s.progressAt && !s.Systematic() {
			return
		}
		trials := s.Next()
		if trials == nil {
			return
		}
		for _, t := range trials {
			take(t)
		}
	}
}
