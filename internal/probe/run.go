package probe

import (
	"github.com/langspec/langspec/internal/value"
)

// Feature is something that can happen at a site, as a number below 64. Its
// meaning depends on the sort of site: the outcome of a test, the signs of
// operands, or the case that ran before.
type Feature uint8

// Run is the switch and the record of one run of a probed definition. It serves
// one goroutine, and can be used for one run after another.
type Run struct {
	// Mutant is the change that is in force, or NoMutant; MutatedSite is its site.
	Mutant      MutantID
	MutatedSite SiteID
	// Reached lists the sites that were evaluated, each once.
	Reached []SiteID
	// Infected lists the mutants that would have given another value than the
	// original did, and one of the same kind. It is a guide for a search, and
	// neither exact nor complete; see [Run.Reaches]. It is empty under a mutant.
	Infected []MutantID
	// Halt is the case that ended the run by emptying the control tree, or NoSite.
	Halt SiteID

	table    *Table
	records  []Record // by site
	noted    []bool   // by mutant: it is in Infected
	ignored  []bool   // by mutant; may be nil
	lastStep SiteID
}

// Record is what one site did in a run.
type Record struct {
	Visits   int
	Features uint64      // a bit for each Feature
	Last     value.Value // its latest value
	// Values is a hash of all its values, in order. Details is the same for
	// those that are simple or selected from another: a wrong value that is only
	// carried along inside an environment changes Values, but not Details.
	Values, Details uint64
}

// NewRun returns a run that is ready for the unchanged definition.
func (t *Table) NewRun() *Run {
	r := &Run{table: t, records: make([]Record, len(t.Sites)), noted: make([]bool, len(t.Mutants))}
	r.Start(NoMutant)
	return r
}

// Start clears the record, and sets the switch for the next run.
func (r *Run) Start(mutant MutantID) {
	for _, site := range r.Reached {
		r.records[site] = Record{}
	}
	for _, infected := range r.Infected {
		r.noted[infected] = false
	}
	r.Reached = r.Reached[:0]
	r.Infected = r.Infected[:0]
	r.Halt = NoSite
	r.lastStep = NoSite
	r.Mutant = mutant
	r.MutatedSite = NoSite
	if mutant != NoMutant {
		r.MutatedSite = r.table.Mutants[mutant].Site
	}
}

// Ignore keeps the mutants that are marked out of Infected, which saves time.
// The slice is not copied, and must not change during a run.
func (r *Run) Ignore(mutants []bool) { r.ignored = mutants }

// Record returns what a site did.
func (r *Run) Record(site SiteID) *Record { return &r.records[site] }

// Reaches reports whether the run came to a site. If it did not, the site's mutants cannot change its outcome.
func (r *Run) Reaches(site SiteID) bool { return r.records[site].Visits > 0 }

// Value returns the latest value of an operand.
func (r *Run) Value(o Operand) value.Value {
	if o.Site == NoSite {
		return o.Constant
	}
	return r.records[o.Site].Last
}

// Spread counts the sites whose details differ between two runs of one program.
// With a mutant in force in one of them, it says how far the wrong value got.
func Spread(a, b *Run) int {
	count := 0
	for _, site := range a.Reached {
		if a.records[site].Details != b.records[site].Details {
			count++
		}
	}
	for _, site := range b.Reached {
		if !a.Reaches(site) && b.records[site].Details != 0 {
			count++
		}
	}
	return count
}

// The remaining methods are for the compiled definition.

// oddMultiplier makes a hash of values depend on their order.
const oddMultiplier = 0x9e3779b97f4a7c15

// Visit notes that a site is reached. It comes before the evaluation, which may fail.
func (r *Run) Visit(site SiteID) *Record {
	record := &r.records[site]
	if record.Visits == 0 {
		r.Reached = append(r.Reached, site)
	}
	record.Visits++
	return record
}

// Note adds a feature.
func (record *Record) Note(feature Feature) { record.Features |= 1 << feature }

// Give notes a value of the site, and whether it is a detail.
func (record *Record) Give(v value.Value, detail bool) {
	hash := v.Hash()
	record.Last = v
	record.Values = record.Values*oddMultiplier + hash
	if detail {
		record.Details = record.Details*oddMultiplier + hash
	}
}

// Decide notes the outcome of a test, which is its feature.
func (record *Record) Decide(holds bool) {
	const isFalse, isTrue = 1 << 0, 1 << 1 // the bits of the features 0 and 1
	outcome := uint64(isFalse)
	if holds {
		outcome = isTrue
	}
	record.Features |= outcome
	record.Values = record.Values*oddMultiplier + outcome
}

// Step notes that a case of an instruction applies. Its features below 6 say how often
// it has applied (1, 2, 3 or 5 times). The others are a hash of the case that applied before.
func (r *Run) Step(site SiteID) {
	const counts = 6
	record := r.Visit(site)
	if record.Visits < counts && record.Visits != 4 {
		record.Note(Feature(record.Visits))
	}
	if r.lastStep != NoSite {
		record.Note(Feature(counts + r.table.Sites[r.lastStep].Rule%(64-counts)))
	}
	record.Values++
	r.lastStep = site
}

// Watches reports whether it is still worth asking if a mutant would make a difference.
func (r *Run) Watches(mutant MutantID) bool {
	return r.Mutant == NoMutant && !r.noted[mutant] && (r.ignored == nil || !r.ignored[mutant])
}

// Infect notes that a mutant would have made a difference.
func (r *Run) Infect(mutant MutantID) {
	if r.Watches(mutant) {
		r.noted[mutant] = true
		r.Infected = append(r.Infected, mutant)
	}
}
