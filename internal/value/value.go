// Package value holds the immutable values of the expression language.
package value

// Value is null, a boolean, an exact number, a string, a list, a set or an object.
type Value interface {
	// String prints the value as it is written.
	String() string
}
