package attrgram_test

import "testing"

// rounds returns how many random cases to try: a tenth under -short.
func rounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}
