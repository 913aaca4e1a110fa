package generate

// ceiling keeps programs below the size at which deciding membership gets
// costly, as it soon does for a grammar of type 1. Larger programs would only
// be undecided. It rises by steps, so that the cost is met before it is great.
type ceiling struct {
	tried, slow []int // by size
	size        int
}

const (
	firstCeiling = 8
	// fewestSlow is how many slow programs are more than chance.
	fewestSlow = 6
)

func (c *ceiling) note(size int, slow bool) {
	for len(c.tried) <= size {
		c.tried = append(c.tried, 0)
		c.slow = append(c.slow, 0)
	}
	c.tried[size]++
	if slow {
		c.slow[size]++
	}
}

// adjust lowers the ceiling below the sizes at which a third of the programs were slow, or else raises it.
func (c *ceiling) adjust() {
	c.size = min(c.size+1+c.size/4, maxTokens)
	tried, slow := 0, 0
	for size := len(c.tried) - 1; size > firstCeiling; size-- {
		tried += c.tried[size]
		slow += c.slow[size]
		if slow >= fewestSlow && 3*slow >= tried && 3*c.slow[size] >= max(c.tried[size], 1) {
			c.size = min(c.size, size-1)
		}
	}
}
