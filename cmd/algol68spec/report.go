package main

import (
	"errors"
	"fmt"
	"html"
	"io/fs"
	"regexp"
	"strings"
	"unicode"
)

// A rule is a metarule or a hyper-rule.
type rule struct {
	number string // as the Report cites it: 4.8.1.b, or 1.2.1.A for a metarule
	text   string // with its full stop, and without cross-references
	notes  []string
}

func (r rule) isMetarule() bool { return unicode.IsUpper(rune(r.number[len(r.number)-1])) }

// The HTML edition is regular enough to be read by patterns.
var (
	heading = regexp.MustCompile(`(?is)<h[1-5]>(.*?)</h[1-5]>`)
	// syntaxTitle is the title of a section that holds rules, after its number.
	syntaxTitle = regexp.MustCompile(`^([\d.]*\d)\.? (?:Syntax|Metasyntax|Metaproduction rules (?:of|assoc))`)
	// ruleStart is the letter of a rule. Bold type follows it, which sets it apart from a lettered paragraph.
	ruleStart = regexp.MustCompile(`(?m)(?:<a name=\w+></a>|^)\s*\*?\s*([A-Za-z])\)\s*(\*?\s*<b>)`)
	examples  = regexp.MustCompile(`(?is)<pre>.*?</pre>`)
	tag       = regexp.MustCompile(`<[^>]*>`)
	// spaceBefore is left where a cross-reference stood.
	spaceBefore = regexp.MustCompile(` ([,;.])`)
)

// readReport returns the rules of the Report, in order.
func readReport(folder fs.FS) (rules []rule, err error) {
	const pages = 5
	for page := 1; page <= pages; page++ {
		name := fmt.Sprintf("report_%d.html", page)
		data, err := fs.ReadFile(folder, name)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("there is no %s; the folder must hold the HTML edition of the Revised Report", name)
		} else if err != nil {
			return nil, err
		}
		found, err := readPage(fromLatin1(data))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		rules = append(rules, found...)
	}
	return rules, nil
}

func fromLatin1(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}

// plain returns the text of some markup, on one line.
func plain(markup string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(markup, ""))), " ")
}

// readPage returns the rules in the sections on syntax.
func readPage(page string) (rules []rule, err error) {
	titles := heading.FindAllStringSubmatch(page, -1)
	for i, body := range heading.Split(page, -1)[1:] {
		section := syntaxTitle.FindStringSubmatch(plain(titles[i][1]))
		if section == nil {
			continue
		}
		body = examples.ReplaceAllString(body, "")
		starts := ruleStart.FindAllStringSubmatchIndex(body, -1)
		// A start has the offsets of the whole match, then of the letter, then of the bold type.
		for j, start := range starts {
			end := len(body)
			if j+1 < len(starts) {
				end = starts[j+1][0]
			}
			number := section[1] + "." + body[start[2]:start[3]]
			text := ruleText(plain(body[start[4]:end]))
			if !strings.Contains(text, ":") {
				return nil, fmt.Errorf("rule %s cannot be read: %q", number, text)
			}
			rules = append(rules, rule{number: number, text: text})
		}
	}
	return rules, nil
}

// ruleText returns a text up to its first full stop, without what stands in braces.
func ruleText(text string) string {
	var b strings.Builder
	depth := 0
	for _, c := range text {
		if c == '.' && depth == 0 {
			break
		}
		switch {
		case c == '{':
			depth++
		case c == '}' && depth > 0:
			depth--
			b.WriteByte(' ')
		case depth == 0:
			b.WriteRune(c)
		}
	}
	return spaceBefore.ReplaceAllString(strings.Join(strings.Fields(b.String()), " ")+".", "$1")
}
