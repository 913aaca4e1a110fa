package diag

// Codes for attribute grammars.
const (
	MissingRule     Code = "missing-rule"
	DuplicateRule   Code = "duplicate-rule"
	MixedDirection  Code = "mixed-direction"
	Circular        Code = "circular"
	UnusedAttribute Code = "unused-attribute"
	OutsideDomain   Code = "outside-domain"
	AlwaysFails     Code = "always-fails"
)
