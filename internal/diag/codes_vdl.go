package diag

// Codes that a VDL machine raises about its spec.
const (
	EmptyPredicate     Code = "empty-predicate"
	PredicateLoop      Code = "predicate-loop"
	UnreadPlace        Code = "unread-place"
	MissingPass        Code = "missing-pass"
	UnknownSelector    Code = "unknown-selector"
	ForbiddenComponent Code = "forbidden-component"
)

// Codes that a VDL machine raises about a program.
const (
	EndlessLoop    Code = "endless-loop"    // error: a state from which no run can end
	SeveralResults Code = "several-results" // a note: the order of steps matters
)
