package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/reference"
)

//go:embed reference.html
var referenceTemplate string

const (
	// An example that has at most so many lines and bytes is shown under each of its rules. A longer one gets a link.
	shortExampleLines = 3
	shortExampleBytes = 160
	// longestExample bounds the text of an example or a result on the page, in characters.
	longestExample = 20_000
)

// Reference is the report of show reference.
type Reference struct{ Page *reference.Page }

func (r Reference) write(p *printer) {
	if p.Format != HTML {
		View{Name: "reference", Sections: r.sections()}.write(p)
		return
	}
	functions := template.FuncMap{
		"railroad": func(e *reference.Entry) template.HTML { return template.HTML(railroad(e)) }, // which escapes every label
		"visible":  visible,
		"isShort":  isShort,
		"noneUses": r.noneUses,
		"summary":  r.summary,
		"isCrowd":  isCrowd,
		"isTitle":  isTitle,
		"isTable":  isTable,
	}
	// The template is fixed and tested, and the printer keeps a write error.
	_ = template.Must(template.New("reference").Funcs(functions).Parse(referenceTemplate)).Execute(p, r.Page)
}

// visible returns a text of several lines, not too long, with a picture for each control character.
func visible(text string) string {
	lines := strings.Split(diag.Truncate(text, longestExample), "\n")
	for i, line := range lines {
		lines[i] = printable(strings.TrimSuffix(line, "\r"))
	}
	return strings.Join(lines, "\n")
}

func isShort(e *reference.Example) bool {
	return strings.TrimSpace(e.Program) != "" && len(e.Program) <= shortExampleBytes && strings.Count(e.Program, "\n") < shortExampleLines
}

// isCrowd reports whether the users of a name would fill more than a line or two, and so start folded away.
func isCrowd(users []*reference.Entry) bool {
	const mostColumns = 160
	width := 0
	for _, e := range users {
		width += columns(e.Name + " · ")
	}
	return len(users) > 2 && width > mostColumns
}

// isTitle reports whether some prose is a few words and no sentence.
func isTitle(prose reference.Prose) bool {
	const mostColumns = 50
	return len(prose) == 1 && columns(prose[0].Text) <= mostColumns && !strings.ContainsAny(prose[0].Text, ".:!?")
}

// isTable reports whether the entries of a section are small enough to be shown as rows.
func isTable(s *reference.Section) bool {
	return !slices.ContainsFunc(s.Entries, func(e *reference.Entry) bool {
		return e.Diagram != nil || len(e.Passages) > 1 || len(e.Passages[0].Rules) > 0 || e.Heading.String() != e.Name
	})
}

// noneUses returns the mark of a rule without an example.
func (r Reference) noneUses(rule reference.Rule) string {
	subject := "no example"
	if r.Page.Undecided > 0 {
		subject = "no decided example"
	}
	if rule.IsCondition {
		return subject + " makes this false"
	}
	return subject + " uses this"
}

// summary says how many of the rules have an example.
func (r Reference) summary() string {
	text := fmt.Sprintf("The examples use %d of %s.", r.Page.Used, diag.Count(r.Page.Rules, "rule"))
	if r.Page.Undecided > 0 {
		text += fmt.Sprintf(" No verdict was reached on %s.", diag.Count(r.Page.Undecided, "example"))
	}
	return text
}

// sections returns the page as plain lines, without diagrams or links.
func (r Reference) sections() (sections []engine.Section) {
	for _, chapter := range r.Page.Chapters {
		sections = append(sections, engine.Section{Title: fmt.Sprintf("%s (%s)", chapter.Name, chapter.Kind), Lines: proseLines(chapter.Prose, "")})
		for _, s := range chapter.Sections {
			lines := proseLines(s.Prose, "# ")
			for i, e := range s.Entries {
				if i > 0 && !isTable(s) {
					lines = append(lines, "")
				}
				lines = append(lines, r.entryLines(e)...)
			}
			sections = append(sections, engine.Section{Title: s.Title, Lines: lines})
		}
	}
	return append(sections, engine.Section{Lines: []string{r.summary()}})
}

func proseLines(prose reference.Prose, prefix string) (lines []string) {
	for _, paragraph := range prose {
		lines = append(lines, indented(paragraph.Text, prefix)...)
	}
	return lines
}

func indented(text, prefix string) (lines []string) {
	for line := range strings.SplitSeq(text, "\n") {
		lines = append(lines, prefix+line)
	}
	return lines
}

// entryLines returns an entry as text. Rules of syntax show their own left sides, and need no heading.
func (r Reference) entryLines(e *reference.Entry) []string {
	lines := proseLines(slices.Concat(e.Lead, e.Prose), "# ")
	if e.Diagram == nil {
		lines = append(lines, e.Heading.String())
	}
	for _, p := range e.Passages {
		indent := ""
		if e.Diagram == nil || p.IsBody {
			indent = "  "
		}
		lines = append(lines, proseLines(p.Prose, indent+"# ")...)
		if len(p.Code) > 0 {
			lines = append(lines, indented(p.Code.String(), indent)...)
		}
		lines = append(lines, proseLines(p.Remarks, indent+"    # ")...)
		for _, rule := range p.Rules {
			remark := r.noneUses(rule)
			if rule.Example != nil {
				remark = "example " + rule.Example.Name
			}
			lines = append(lines, indent+"    ("+remark+")")
		}
	}
	return lines
}
