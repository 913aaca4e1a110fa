package generate

// ceiling keeps programs below the size at which deciding membership gets
// costly, as it soon does for a grammar of type 1. Larger programs would only
// be undecided. Sizes rise by steps, so that the cost is met before it is great.
type ceiling struct {
	tried, slow []int // by size
	size        int
	off         bool
}

const (
	firstCeiling = 8
	// fewestSlow is how many slow programs are more than chance.
	fewestSlow = 6
)

func (c *ceiling) note(t *Trial) {
	for len(c.tried) <= t.Size {
		c.tried, c.slow = append(c.tried, 0), append(c.slow, 0)
	}
	if c.tried[t.Size]++; t.slow {
		c.slow[t.Size]++
	}
}

// adjust lowers the ceiling below the sizes at which a third of the programs were slow, or else raises it.
func (c *ceiling) adjust() {
	c.size = min(c.size+1+c.size/4, maxTokens)
	tried, slow := 0, 0
	for size := len(c.tried) - 1; size > firstCeiling && !c.off; size-- {
		tried, slow = tried+c.tried[size], slow+c.slow[size]
		if slow >= fewestSlow && 3*slow >= tried && 3*c.slow[size] >= max(c.tried[size], 1) {
			c.size = min(c.size, size-1)
		}
	}
}
