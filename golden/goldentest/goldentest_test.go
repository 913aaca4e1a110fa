package goldentest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/golden/goldentest"
)

// folderVariable names the folder of specs for TestInChild.
const folderVariable = "GOLDENTEST_FOLDER"

// TestInChild is a user's test. The other tests run it in a process of its own, to see it fail.
func TestInChild(t *testing.T) {
	folder := os.Getenv(folderVariable)
	if folder == "" {
		t.Skip("only run by the other tests")
	}
	t.Chdir(folder)
	goldentest.Run(t, "specs")
}

const doubling = `langspec: attribute-grammar
tokens: {num: '[0-9]+'}
productions:
  Twice -> num: Twice.v = 2 * number(num.text)
examples:
  one: 1
  two: 2
`

// A project is a user's folder with one spec.
type project struct {
	*testing.T
	folder string
}

// recorded returns a project whose golden files have been written.
func recorded(t *testing.T) project {
	p := project{t, t.TempDir()}
	p.write("specs/twice.yaml", doubling)
	p.passes("-update")
	return p
}

func (p project) write(name, content string) {
	p.Helper()
	path := filepath.Join(p.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		p.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		p.Fatal(err)
	}
}

// holds checks the content of a file; "" stands for no file.
func (p project) holds(name, want string) {
	p.Helper()
	got, _ := os.ReadFile(filepath.Join(p.folder, name))
	if string(got) != want {
		p.Errorf("%s holds %q, want %q", name, got, want)
	}
}

func (p project) goTest(flags []string) (string, error) {
	child := exec.Command(os.Args[0], append([]string{"-test.run=TestInChild", "-test.v"}, flags...)...)
	child.Env = append(os.Environ(), folderVariable+"="+p.folder, "GOLDIE_CLEAN=1", "GOLDIE_UPDATE=0")
	out, err := child.CombinedOutput()
	return string(out), err
}

func (p project) passes(flags ...string) string {
	p.Helper()
	out, err := p.goTest(flags)
	if err != nil {
		p.Fatalf("%v\n%s", err, out)
	}
	return out
}

func (p project) failsWith(want string, flags ...string) {
	p.Helper()
	out, err := p.goTest(flags)
	if err == nil || !strings.Contains(out, want) {
		p.Errorf("want a failure with %q, got %v\n%s", want, err, out)
	}
}

func TestEachExampleIsASubtest(t *testing.T) {
	p := recorded(t)
	p.holds("golden/twice/two.golden", "verdict: accept\nresult: 4\n")
	p.write("golden/twice/one.golden", "verdict: accept\r\nresult: 2\r\n")
	if out := p.passes(); !strings.Contains(out, "--- PASS: TestInChild/specs/twice.yaml/one") {
		t.Errorf("no subtest for the example:\n%s", out)
	}
}

func TestWhatFails(t *testing.T) {
	for _, c := range []struct{ name, spec, want string }{
		{"another result", strings.Replace(doubling, "2 *", "3 *", 1), "+result: 6"},
		{"no golden file", doubling + "  three: 3\n", "--- FAIL: TestInChild/specs/twice.yaml/three"},
		{"a left-over file", strings.TrimSuffix(doubling, "  two: 2\n"), "golden-left-over"},
		{"another verdict", strings.Replace(doubling, "two: 2", "two: x", 1), "wrong-verdict"},
		{"an undecided example", doubling + "limits: {steps: 1}\n", "the limit of 1 step"},
		{"a broken spec", strings.Replace(doubling, "-> num", "-> nun", 1), "undefined-name"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := recorded(t)
			p.write("specs/twice.yaml", c.spec)
			p.failsWith(c.want)
		})
	}
}

func TestUpdateTouchesOnlyOurFiles(t *testing.T) {
	p := recorded(t)
	p.write("specs/twice.yaml", strings.Replace(doubling, "two: 2", "three: 3", 1))
	p.write("golden/twice/notes.txt", "mine")
	p.write("golden/twice/one.golden", "mine too")
	p.failsWith("one.golden", "-update")
	p.holds("golden/twice/notes.txt", "mine")
	p.holds("golden/twice/one.golden", "mine too")
	p.holds("golden/twice/two.golden", "")
	p.holds("golden/twice/three.golden", "verdict: accept\nresult: 6\n")
}
