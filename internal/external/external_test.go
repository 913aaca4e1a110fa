package external

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// TestMain lets this binary stand in for an implementation, if its first argument is "interpret".
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != "interpret" {
		os.Exit(m.Run())
	}
	var program []byte
	if len(os.Args) > 2 {
		program, _ = os.ReadFile(os.Args[2])
	} else {
		program, _ = io.ReadAll(os.Stdin)
	}
	for line := range strings.Lines(string(program)) {
		verb, operand, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		interpret(verb, operand)
	}
}

// interpret does one line of a program for the stand-in.
func interpret(verb, operand string) {
	switch verb {
	case "print":
		fmt.Println(operand)
	case "complain":
		fmt.Fprintln(os.Stderr, os.Args[len(os.Args)-1]+":", operand)
	case "exit":
		code, _ := strconv.Atoi(operand)
		os.Exit(code)
	case "sleep":
		time.Sleep(time.Minute)
	case "flood":
		for {
			fmt.Print(strings.Repeat("y\n", 1<<10))
		}
	case "die":
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
		time.Sleep(time.Minute)
	case "spawn": // a child that shares standard output, and holds the given named pipe open while it lives
		child := exec.Command(os.Args[0], "interpret")
		child.Stdin = strings.NewReader("sleep")
		child.Stdout = os.Stdout
		child.Stderr, _ = os.OpenFile(operand, os.O_WRONLY, 0)
		_ = child.Start()
	}
}

func standIn(t *testing.T, arguments string, opts Options) *Command {
	t.Helper()
	c, err := New("'"+os.Args[0]+"' interpret "+arguments, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheExitCodeIsTheVerdict(t *testing.T) {
	opts := Options{Suffix: ".toy", ErrorExits: []int{70, 71}, Output: true, Timeout: time.Minute}
	for _, c := range []struct {
		arguments, program string
		verdict            spec.Verdict
		output, message    string
	}{
		{"", "print a\nprint b", spec.Accept, "a\nb\n", ""},
		{"{}", "print a", spec.Accept, "a\n", ""},
		{"{}", "print a\ncomplain no\ncomplain more\nexit 65", spec.Reject, "", "exit code 65: program.toy: no"},
		{"", "print a\nexit 71", spec.Error, "a\n", "exit code 71"},
		{"", "flood", spec.Unknown, "", "the limit on the output of a run (1048576 bytes) was reached"},
	} {
		o := standIn(t, c.arguments, opts).Run(c.program, limit.Work{})
		message := ""
		if len(o.Diagnostics) > 0 {
			message = o.Diagnostics[0].Message
		}
		if o.Verdict != c.verdict || o.Outputs()[0] != c.output || message != c.message {
			t.Errorf("%q: %s, output %q, message %q", c.program, o.Verdict, o.Outputs()[0], message)
		}
	}
}

func TestDeathByASignalIsACrash(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no signals")
	}
	if o := standIn(t, "", Options{Timeout: time.Minute}).Run("die", limit.Work{}); o.Verdict != compare.Crashed {
		t.Errorf("the verdict is %s", o.Verdict)
	}
}

func TestARunThatTakesTooLongIsUnknown(t *testing.T) {
	o := standIn(t, "", Options{Timeout: 50 * time.Millisecond}).Run("sleep", limit.Work{})
	if o.Verdict != spec.Unknown || !strings.Contains(o.Diagnostics[0].Message, "--run-timeout") {
		t.Errorf("%s: %v", o.Verdict, o.Diagnostics)
	}
}

// The child holds a named pipe open, so the pipe ends exactly when the child is dead.
func TestChildrenDieWithTheRun(t *testing.T) {
	for last, verdict := range map[string]spec.Verdict{"sleep": spec.Unknown, "exit 0": spec.Accept} {
		path := filepath.Join(t.TempDir(), "pipe")
		if err := exec.Command("mkfifo", path).Run(); err != nil || runtime.GOOS == "windows" {
			t.Skip("there are no named pipes")
		}
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		command := standIn(t, "", Options{Output: true, Timeout: time.Minute})
		outcomes := make(chan engine.Outcome)
		go func() { outcomes <- command.Run("spawn "+path+"\n"+last, limit.Work{Context: ctx}) }()
		pipe, err := os.Open(path) // returns once the run has opened it too
		if err != nil {
			t.Fatal(err)
		}
		defer pipe.Close()
		if last == "sleep" {
			time.AfterFunc(100*time.Millisecond, interrupt)
		}
		if o := <-outcomes; o.Verdict != verdict {
			t.Errorf("%s: the verdict is %s", last, o.Verdict)
		}
		_ = pipe.SetReadDeadline(time.Now().Add(30 * time.Second))
		if _, err := io.ReadAll(pipe); err != nil {
			t.Errorf("%s: the child is still alive: %v", last, err)
		}
	}
}

func TestACommandThatCannotBeStartedIsAnError(t *testing.T) {
	for line, want := range map[string]string{
		"":                      "the command is empty",
		"no-such-interpreter x": "no-such-interpreter cannot be started",
		"A=1 lox":               "with env A=1",
		"{}":                    "must name a command",
		"lox 'x":                "a ' is not closed",
	} {
		if _, err := New(line, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestOutputsAreCompared(t *testing.T) {
	accepts := func(results ...value.Value) engine.Outcome {
		return engine.Outcome{Verdict: spec.Accept, Results: results}
	}
	fails := func(partial string) engine.Outcome {
		return engine.Outcome{Verdict: spec.Error, Partial: new(value.Str(partial))}
	}
	a, b := value.Str("a"), value.Str("b")
	for i, c := range []struct {
		own, other engine.Outcome
		same       bool
	}{
		{accepts(value.Str("a\n")), accepts(a), true},
		{accepts(value.Str("a\n\n")), accepts(a), false},
		{accepts(value.Str("a\nb\n")), accepts(value.List(a, b)), true},
		{accepts(b), accepts(a, b), true},
		{accepts(a), fails("a"), false},
		{fails("a\n"), fails("a"), true},
		{fails("b"), fails("a"), false},
		{fails("b"), engine.Outcome{Verdict: spec.Error}, true},
	} {
		if new(Command).SameMeaning(c.own, c.other) != c.same {
			t.Errorf("case %d: want %v", i, c.same)
		}
	}
}

func TestWordsAreSplitAsAShellWould(t *testing.T) {
	for line, want := range map[string][]string{
		" a  b\tc ":            {"a", "b", "c"},
		`sh -c 'a "$1" \' {}`:  {"sh", "-c", `a "$1" \`, "{}"},
		`a"b c"'d' "" "\"'"`:   {"ab cd", "", `"'`},
		`C:\lox\lox.exe a\ b`:  {`C:\lox\lox.exe`, "a b"},
		`a $HOME * > b; c | d`: {"a", "$HOME", "*", ">", "b;", "c", "|", "d"},
	} {
		if got, err := splitWords(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %q, %v", line, got, err)
		}
	}
}

// FuzzSplitWords checks that the words of any line come back when each is quoted.
func FuzzSplitWords(f *testing.F) {
	f.Add(`a "b c" 'd' \" {}`)
	f.Fuzz(func(t *testing.T, line string) {
		words, err := splitWords(line)
		if err != nil {
			return
		}
		quoted := ""
		for _, word := range words {
			quoted += " '" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		if again, err := splitWords(quoted); err != nil || !slices.Equal(again, words) {
			t.Errorf("%q became %q, %v", words, again, err)
		}
	})
}
