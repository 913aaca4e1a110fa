package meta

import (
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Values lists the values of metanotions by their length in marks. It charges
// its budget, so it must be used under [limit.Catch].
type Values struct {
	l      *Language
	most   int
	budget *limit.Budget
	lists  map[sized][]string
	cut    bool // some list has been cut short
}

type sized struct {
	meta   hyper.Meta
	length int
}

// bytesPerStep prices the memory that a value takes.
const bytesPerStep = 4

// Values returns a lister that keeps no more than most values of one length.
func (l *Language) Values(most int, budget *limit.Budget) *Values {
	return &Values{l: l, most: most, budget: budget, lists: map[sized][]string{}}
}

// First returns the n shortest values of a metanotion, and whether those are
// all. If the budget runs out, it returns those of the lengths that it finished.
func (l *Language) First(m hyper.Meta, n int, budget *limit.Budget) (values []string, all bool) {
	v := l.Values(n+1, budget)
	length := l.Info[m].Shortest
	reached := limit.Catch(func() {
		for ; length <= l.Info[m].Longest && len(values) < n; length++ {
			budget.Charge(1)
			values = append(values, v.OfLength(m, length)...)
		}
	})
	all = reached == nil && length > l.Info[m].Longest && len(values) <= n && !v.cut
	return values[:min(n, len(values))], all
}

// OfLength returns the values that have so many marks, in the order of the metarules.
func (v *Values) OfLength(m hyper.Meta, length int) []string {
	info := &v.l.Info[m]
	switch {
	case info.Class == Valueless || length < info.Shortest || length > info.Longest:
		return nil
	case length == 0:
		return []string{""}
	}
	list, known := v.lists[sized{m, length}]
	if !known {
		list = v.list(m, length)
		v.lists[sized{m, length}] = list
	}
	return list
}

// list makes the values of one length from shorter ones.
func (v *Values) list(m hyper.Meta, length int) (values []string) {
	v.budget.Charge(int64(1 + length/bytesPerStep))
	seen := map[string]bool{}
	add := func(value string) (wantsMore bool) {
		v.budget.Charge(int64(8 + len(value)/bytesPerStep))
		if !seen[value] {
			seen[value] = true
			values = append(values, value)
		}
		return len(values) < v.most
	}
	for _, part := range v.l.Included(m) {
		for _, n := range v.l.Info[part].alternatives {
			if !v.share(n, length, length, nil, add) {
				v.cut = true
				return values
			}
		}
	}
	return values
}

// share tries each way to divide the remaining marks among the items of n, and
// adds the strings that come of it. Chosen has the values of the items before n.
// It reports whether add wants more.
//
// No metanotion gets the whole length. That case is covered by Included, and
// with "N :: N; a" it would never end here.
func (v *Values) share(n hyper.Notion, remaining, whole int, chosen [][]string, add func(string) bool) bool {
	if len(n) == 0 {
		return remaining > 0 || Combine(chosen, func(parts []string) bool { return add(strings.Join(parts, "")) })
	}
	least, most := v.l.Lengths(n[:1])
	restLeast, restMost := v.l.Lengths(n[1:])
	for length := max(least, remaining-restMost); length <= min(most, remaining-restLeast); length++ {
		values := []string{n[0].Marks}
		if n[0].IsVar() {
			if length == whole {
				break
			}
			values = v.OfLength(n[0].Meta, length)
		}
		v.budget.Charge(1)
		if len(values) > 0 && !v.share(n[1:], remaining-length, whole, append(chosen, values), add) {
			return false
		}
	}
	return true
}

// Combine yields every choice of one string from each list, the last varying
// fastest, and reports whether yield took them all.
func Combine(lists [][]string, yield func(choice []string) bool) bool {
	choice := make([]string, len(lists))
	var choose func(i int) bool
	choose = func(i int) bool {
		if i == len(lists) {
			return yield(choice)
		}
		for _, s := range lists[i] {
			choice[i] = s
			if !choose(i + 1) {
				return false
			}
		}
		return true
	}
	return choose(0)
}
