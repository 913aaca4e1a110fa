package diag

import "fmt"

// NoSuch is the error for a word that the caller gave, and that is none of the choices.
func NoSuch[S ~string](what, word string, choices []S) error {
	if meant := Nearest(word, choices); meant != "" {
		return fmt.Errorf("there is no %s %q; did you mean %q? The choices are %s", what, word, meant, Join(choices, "and"))
	}
	return fmt.Errorf("there is no %s %q; the choices are %s", what, word, Join(choices, "and"))
}
