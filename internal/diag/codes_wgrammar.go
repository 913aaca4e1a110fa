package diag

// Codes that a W-grammar raises.
const (
	UndefinedMetanotion Code = "undefined-metanotion"
	EmptyMetanotion     Code = "empty-metanotion"
	UnusedMetanotion    Code = "unused-metanotion"
	UnusedAlternative   Code = "unused-alternative"
	UntiedMetanotion    Code = "untied-metanotion"
	BlindAlley          Code = "blind-alley"
	UnmatchedPart       Code = "unmatched-part"
	NoRepresentation    Code = "no-representation"
	MissingInstance     Code = "missing-instance"
	MisnumberedVariable Code = "misnumbered-metanotion"
	Assumed             Code = "assumed"
	FalseAssumption     Code = "false-assumption"
	AmbiguousMatch      Code = "ambiguous-match"
)
