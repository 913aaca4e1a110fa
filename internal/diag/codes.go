package diag

// Code names a kind of finding. A released code keeps its name for good, and
// each has an entry in internal/explain/codes.
type Code string

// Codes for the form of a spec file.
const (
	Encoding      Code = "encoding"
	YAMLSyntax    Code = "yaml-syntax"
	YAMLTrap      Code = "yaml-trap"
	UnknownKey    Code = "unknown-key"
	RepeatedKey   Code = "repeated-key"
	MissingKey    Code = "missing-key"
	BadValue      Code = "bad-value"
	NewerVersion  Code = "newer-version"
	BadReference  Code = "bad-reference"
	UnusedPart    Code = "unused-part"
	Unmet         Code = "unmet-requirement"
	NotRaised     Code = "not-raised"
	InternalError Code = "internal-error"
)

// Codes that several formalisms raise about a spec.
const (
	RuleSyntax    Code = "rule-syntax" // a rule, production or expression cannot be read
	UndefinedName Code = "undefined-name"
	DuplicateName Code = "duplicate-name"
	WrongArity    Code = "wrong-arity"
	EmptyLanguage Code = "empty-language"
	Unreachable   Code = "unreachable"
	Ambiguous     Code = "ambiguous"

	SuspectNotation    Code = "suspect-notation"
	ConstantComparison Code = "constant-comparison"
)

// Codes that several formalisms raise about a program.
const (
	SyntaxError     Code = "syntax-error"     // reject: not in the context-free language
	FailedCondition Code = "failed-condition" // reject: a context condition or predicate does not hold
	Fault           Code = "fault"            // error: giving the program a meaning failed
	Limit           Code = "limit"            // unknown: a limit was reached
)

// Codes for examples, golden files and comparisons.
const (
	WrongVerdict   Code = "wrong-verdict"
	WrongResult    Code = "wrong-result"
	WrongReason    Code = "wrong-reason"
	NameClash      Code = "name-clash"
	GoldenDiffers  Code = "golden-differs"
	GoldenMissing  Code = "golden-missing"
	GoldenLeftOver Code = "golden-left-over"
	GoldenShared   Code = "golden-shared"
	FileAccess     Code = "file-access"
	Disagreement   Code = "disagreement"
	NotCovered     Code = "not-covered"
)
