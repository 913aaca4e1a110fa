package main

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
)

// markup is text that each format must escape in its own way.
const markup = `</pre><b a="1">&amp;%0A{0}\l`

// awkward makes a spec, with an awkward path, that has the markup in a token, a message and the name of an example.
func awkward(t *testing.T, path, holds string) {
	writeFile(t, path, `langspec: attribute-grammar
productions:
  ? |
    S -> '`+strings.ReplaceAll(markup, `\`, `\\`)+`'
  : |
    S.v = '`+strings.ReplaceAll(markup, `\`, `\\`)+`'
    condition `+holds+` else S.v
examples:
  '`+markup+`': '`+markup+`'
`)
}

// xmlText returns the character data and attribute values of a document that must be well formed.
func xmlText(t *testing.T, document string) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			for _, attribute := range token.Attr {
				text.WriteString(attribute.Value)
			}
		}
	}
}

func TestTextStaysTextInEveryFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	const good, bad = "good.yaml", "a b,c#%.yaml"
	awkward(t, good, "true")
	awkward(t, bad, "false")

	github, _ := langspec("test", bad, "--format", "github")
	if !strings.Contains(github, "::error file=a b%2Cc#%25.yaml,line=9,") || !strings.Contains(github, `</pre><b a="1">&amp;%250A{0}\l`) {
		t.Errorf("github:\n%s", github)
	}
	text, _ := langspec("test", bad)
	annotations, hasLog := strings.CutSuffix(github, text)
	if !hasLog {
		t.Errorf("github: the log does not end with the text report:\n%s", github)
	}
	for line := range strings.Lines(annotations) {
		if !strings.HasPrefix(line, "::") {
			t.Errorf("github: a message spills over: %s", line)
		}
	}

	var log struct {
		Version string
		Runs    []struct {
			Tool struct {
				Driver struct{ Rules []struct{ ID string } }
			}
			Results []struct {
				RuleID    string
				RuleIndex int
				Message   struct{ Text string }
				Locations []struct {
					PhysicalLocation struct{ ArtifactLocation struct{ URI string } }
				}
			}
		}
	}
	sarif, _ := langspec("test", bad, "--format", "sarif")
	if err := json.Unmarshal([]byte(sarif), &log); err != nil || log.Version != "2.1.0" {
		t.Fatalf("sarif: %v\n%s", err, sarif)
	}
	result := log.Runs[0].Results[1]
	if result.RuleID != "failed-condition" || log.Runs[0].Tool.Driver.Rules[result.RuleIndex].ID != result.RuleID ||
		!strings.Contains(result.Message.Text, "{{0}}") || result.Locations[0].PhysicalLocation.ArtifactLocation.URI != "a%20b,c%23%25.yaml" {
		t.Errorf("sarif: %+v", result)
	}

	junit, _ := langspec("test", bad, "--format", "junit")
	if !strings.Contains(xmlText(t, junit), markup) || !strings.Contains(junit, `<testsuites name="langspec" tests="3" failures="2" errors="0">`) {
		t.Errorf("junit:\n%s", junit)
	}
	if svg, _ := langspec("run", good, "-e", markup, "--format", "svg"); !strings.Contains(xmlText(t, svg), "</pre><b a=") {
		t.Errorf("svg:\n%s", svg)
	}
	if page, _ := langspec("compare", good, bad, "--format", "html"); strings.Contains(page, "<b a=") ||
		!strings.Contains(page, "&lt;/pre&gt;&lt;b a=") || !strings.Contains(page, "<svg ") || !strings.HasSuffix(page, "</html>\n") {
		t.Errorf("html:\n%s", page)
	}
	if dot, _ := langspec("show", "automaton", good, "--format", "dot"); !strings.Contains(dot, `<b a=\"1\">&amp;amp;%0A{0}\\`) {
		t.Errorf("dot:\n%s", dot)
	}
}

// The carriage returns are written here, since Git might convert them in a script.
func TestStandardInputIsReadAsLineEndsSays(t *testing.T) {
	t.Chdir(t.TempDir())
	const grammar = "langspec: grammar\nskip: ''\nproductions: S -> 'a' '\\r\\n' | 'b' '\\n'\n"
	for _, c := range []struct {
		key, program string
		code         int
	}{
		{"", "a\r\n", 0}, {"", "b\r\n", 1},
		{"line-ends: exact", "a\r\n", 0}, {"line-ends: exact", "\ufeffb\n", 1},
		{"line-ends: any", "a\r\n", 1}, {"line-ends: any", "b\r\n", 0},
	} {
		writeFile(t, "s.yaml", grammar+c.key)
		var out strings.Builder
		if code := execute([]string{"run", "s.yaml"}, streams{strings.NewReader(c.program), &out, &out}); code != c.code {
			t.Errorf("%q with %q: exit code %d, want %d\n%s", c.program, c.key, code, c.code, &out)
		}
	}
}
