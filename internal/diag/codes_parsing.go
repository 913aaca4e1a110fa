package diag

// Codes for grammars.
const (
	Unproductive       Code = "unproductive"
	Conflict           Code = "conflict"
	BadPattern         Code = "bad-pattern"
	HiddenToken        Code = "hidden-token"
	EmptyToken         Code = "empty-token"
	UnknownEscape      Code = "unknown-escape"
	SuspectOperator    Code = "suspect-operator"
	UnusedToken        Code = "unused-token"
	UnusableProduction Code = "unusable-production"
	TooManyErrors      Code = "too-many-errors"
)
