package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
)

func TestAProjectIsLockedReadAndUnlocked(t *testing.T) {
	enterTown(t, map[string]string{"key": "\uFEFFyellow bus\r\nmore", "other": "red bus", "blank": "\n"})
	saveDemoProject(t, "town.schoolrun")
	expect(t, 1, "SCHOOLRUN_PASSPHRASE", "lock town.schoolrun -o safe")
	expect(t, 1, "cannot be empty", "lock town.schoolrun -o safe --passphrase-file blank")
	expect(t, 2, "-o", "lock town.schoolrun --passphrase-file key")
	expect(t, 1, "overwrite this input", "lock town.schoolrun -o key --passphrase-file key")
	expect(t, 0, "town.schoolrun is still not locked", "lock town.schoolrun -o safe --passphrase-file key")
	locked, _ := os.ReadFile("safe")

	for _, command := range []string{
		"plan safe", "plan town.schoolrun --from safe", "check safe#Late#2", "inspect safe", "handouts safe -o sheets", "export safe --format csv",
		"compare safe safe#Late#2", "bells safe", "collect safe", "roster safe", "blocks safe", "solve safe", "unlock safe -o open",
	} {
		expect(t, 1, "safe: A passphrase is needed", command)
	}
	want := expect(t, 0, "", "check town.schoolrun").stdout
	environment := map[string]string{passphraseVariable: "yellow bus"}
	if got := runIn(t.Context(), environment, "check", "safe"); got.status != 0 || got.stdout != want {
		t.Errorf("with the variable: %+v", got)
	}
	if got := runIn(t.Context(), environment, "check", "safe", "--passphrase-file", "other"); got.status != 1 || !strings.Contains(got.stderr, "not this project's") {
		t.Errorf("the flag does not outrank the variable: %+v", got)
	}
	expect(t, 0, "vehicles work", "roster safe --passphrase-file key")

	expect(t, 1, "overwrite this input", "unlock safe -o ./safe --passphrase-file key")
	expect(t, 1, "overwrite this project", "inspect town.schoolrun -o safe")
	expect(t, 1, "overwrite this project", "plan town.schoolrun --from safe -o safe")
	expect(t, 1, "locked already", "lock safe -o again --passphrase-file key")
	expect(t, 1, "is not locked", "unlock town.schoolrun -o again --passphrase-file key")
	expect(t, 0, "no passphrase", "unlock safe -o open --passphrase-file key")
	original, _ := os.ReadFile("town.schoolrun")
	opened, _ := os.ReadFile("open")
	if now, _ := os.ReadFile("safe"); !bytes.Equal(opened, original) || !bytes.Equal(now, locked) || !isLocked(solver.File{Data: now}) {
		t.Error("the project has changed on the way")
	}
}

func TestAPassphraseIsAskedOnceToOpenAndTwiceToLock(t *testing.T) {
	enterTown(t, nil)
	saveDemoProject(t, "town.schoolrun")
	var answers []string
	p := Program{Stderr: &strings.Builder{}, keys: keyring{unlocked: map[string]solver.File{}, ask: func(string) (answer string, _ error) {
		answer, answers = answers[0], answers[1:]
		return answer, nil
	}}}
	lock := func(typed ...string) error {
		answers = typed
		command := p.lockCommand()
		command.SetOut(p.Stderr)
		command.SetErr(p.Stderr)
		command.SetArgs([]string{"town.schoolrun", "-o", "safe"})
		return command.Execute()
	}
	if err := lock("yellow bus", "yellow bsu"); err == nil || !strings.Contains(err.Error(), "differ") {
		t.Errorf("after a slip: %v", err)
	}
	if err := lock("yellow bus", "yellow bus", "yellow bus"); err != nil || len(answers) != 1 {
		t.Fatal(err, answers)
	}
	for range 2 {
		if _, err := p.readPlan("safe"); err != nil {
			t.Error(err)
		}
	}
}
