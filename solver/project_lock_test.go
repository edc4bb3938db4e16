package solver_test

import (
	"bytes"
	"errors"
	"os"
	"testing"

	"example.com/schoolrun/solver"
)

func refusedAs(err error) string {
	if refused, is := errors.AsType[*solver.Error](err); is {
		return refused.Problems[0].Code
	}
	return ""
}

func TestALockedProjectOpensOnlyWithItsPassphrase(t *testing.T) {
	var session solver.Session
	written, err := session.Handle("write_project", []byte(`{"files":[{"name":"pupils.csv","bytes":3}],"passphrase":"ma\u00e7\u00e3 verde"}`), []byte("Ann"))
	if err != nil {
		t.Fatal(err)
	}
	locked := written.Attachment
	if bytes.Contains(locked, []byte("schoolrun.json")) || !solver.IsProject(solver.File{Name: "copy", Data: locked}) {
		t.Errorf("not locked, or not known as a project: %.60q", locked)
	}
	// The accents are spelt as another keyboard does.
	read, err := session.Handle("read_project", []byte(`{"passphrase":"mac\u0327a\u0303 verde"}`), locked)
	if err != nil || string(read.Attachment) != "Ann" || bytes.Contains(read.Body, []byte("passphrase")) {
		t.Errorf("%v: %s %s", err, read.Body, read.Attachment)
	}
	for _, c := range []struct {
		request, passphrase string
		data                []byte
		code                string
	}{
		{"read_project", "", locked, "project_needs_passphrase"},
		{"read_roster", "", locked, "project_needs_passphrase"},
		{"read_project", "maca verde", locked, "project_wrong_passphrase"},
		{"read_project", "maçã verde", locked[:len(locked)-1], "project_damaged"},
		{"read_project", "maçã verde", locked[:40], "project_damaged"},
		{"read_project", "maçã verde", bytes.Replace(locked, []byte(" 16\n"), []byte(" 19\n"), 1), "project_lock_too_heavy"},
	} {
		_, err := session.Handle(c.request, []byte(`{"passphrase":"`+c.passphrase+`"}`), c.data)
		expect(t, c.request+" "+c.passphrase, refusedAs(err), c.code)
	}
	_, err = solver.ReadProject(solver.File{Data: locked}, "")
	expect(t, "ReadProject", refusedAs(err), "project_needs_passphrase")
	_, err = solver.LockProject(solver.File{Data: locked}, "twice")
	expect(t, "locking twice", refusedAs(err), "project_needs_passphrase")
	_, err = solver.LockProject(solver.File{Data: []byte("id,name")}, "word")
	expect(t, "locking a list", refusedAs(err), "project_damaged")
}

func TestTheLockedFixtureOpens(t *testing.T) {
	plain, _ := os.ReadFile("internal/project/testdata/format1.schoolrun")
	locked, _ := os.ReadFile("internal/project/testdata/format1-locked.schoolrun")
	opened, err := solver.UnlockProject(solver.File{Data: locked}, "yellow bus")
	if err != nil || len(plain) == 0 || !bytes.Equal(opened.Data, plain) {
		t.Errorf("%v, or other bytes", err)
	}
	_, err = solver.LockProject(opened, "")
	expect(t, "no passphrase", refusedAs(err), "project_empty_passphrase")
}
