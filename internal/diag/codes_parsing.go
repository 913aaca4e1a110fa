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
	ProseRule          Code = "prose-rule"
	EmptyRepetition    Code = "empty-repetition"
	NotRegular         Code = "not-regular"
	StartRule          Code = "start-rule"
	TooManyErrors      Code = "too-many-errors"
)
