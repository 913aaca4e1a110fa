package meta

import (
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Values lists the values of metanotions by their length in marks. Once the
// budget has run out, its lists are incomplete.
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

// First returns the n shortest values of a metanotion, and whether those are all.
func (l *Language) First(m hyper.Meta, n int, budget *limit.Budget) (values []string, all bool) {
	v := l.Values(n+1, budget)
	for length := l.Info[m].Shortest; length <= l.Info[m].Longest; length++ {
		if len(values) >= n || !budget.Spend(1) {
			return values[:min(n, len(values))], false
		}
		values = append(values, v.OfLength(m, length)...)
	}
	return values[:min(n, len(values))], len(values) <= n && !v.cut && budget.Err() == nil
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
	list, ok := v.lists[sized{m, length}]
	if ok || !v.budget.Spend(int64(1+length/bytesPerStep)) {
		return list
	}
	seen := map[string]bool{}
	add := func(value string) bool {
		if !seen[value] {
			seen[value], list = true, append(list, value)
		}
		v.cut = v.cut || len(list) >= v.most
		return len(list) < v.most && v.budget.Spend(int64(8+len(value)/bytesPerStep))
	}
all:
	for _, part := range v.l.Included(m) {
		for _, n := range v.l.Info[part].alternatives {
			if !v.share(n, length, length, nil, add) {
				break all
			}
		}
	}
	v.lists[sized{m, length}] = list
	return list
}

// share deals out the marks that are left among the items of n. No metanotion
// gets them all: that case is covered by Included, and would never end here.
func (v *Values) share(n hyper.Notion, left, all int, chosen [][]string, add func(string) bool) bool {
	if len(n) == 0 {
		return left > 0 || Combine(chosen, func(parts []string) bool { return add(strings.Join(parts, "")) })
	}
	least, most := v.l.Lengths(n[:1])
	restLeast, restMost := v.l.Lengths(n[1:])
	for length := max(least, left-restMost); length <= min(most, left-restLeast); length++ {
		values := []string{n[0].Marks}
		if n[0].IsVar() {
			if length == all {
				break
			}
			values = v.OfLength(n[0].Meta, length)
		}
		if !v.budget.Spend(1) || len(values) > 0 && !v.share(n[1:], left-length, all, append(chosen, values), add) {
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
		for _, choice[i] = range lists[i] {
			if !choose(i + 1) {
				return false
			}
		}
		return true
	}
	return choose(0)
}
