package cli

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/natefinch/atomic"
	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
)

// output is the value of -o. Empty and "-" mean standard output.
type output string

func (p *Program) addOutputFlag(command *cobra.Command, out *output) {
	command.Flags().StringVarP((*string)(out), "output", "o", "", p.text("help_output", nil))
}

func (o output) isStandard() bool { return o == "" || o == "-" }

func (o output) refusal(err error) error {
	if err == nil {
		return nil
	}
	return failure(string(o), "cli_cannot_write", detail(err))
}

// target follows links, so that renaming replaces the file and not the link to it. A stream, such as
// a device, a pipe or /dev/stdout, cannot be replaced and is written to.
func (o output) target() (path string, isStream bool) {
	const mostLinks = 40
	path = string(o)
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			break
		}
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") {
			return path, true
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	info, err := os.Stat(path)
	return path, err == nil && !info.Mode().IsRegular()
}

// is reports whether two outputs are one file, which need not exist yet.
func (o output) is(other output) bool {
	place := func(o output) string {
		path, _ := o.target()
		if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
			path, _ = output(here + string(filepath.Separator) + path).target()
		}
		return path
	}
	return place(o) == place(other)
}

// vet finds, before any time is spent, why the result could not or should not be written.
func (p *Program) vet(out output, inputs []string) error {
	if out.isStandard() {
		return nil
	}
	existing, err := os.Stat(string(out))
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return out.refusal(err)
	case existing.IsDir():
		return failure(string(out), "cli_output_is_folder", nil)
	case existing.Mode().IsRegular():
		if err := out.vetReplacing(existing, append([]string{p.keys.file}, inputs...)); err != nil {
			return err
		}
	}
	if path, isStream := out.target(); !isStream {
		return out.refusal(tryWritingBeside(path))
	}
	return nil
}

func (o output) vetReplacing(existing fs.FileInfo, inputs []string) error {
	for _, argument := range inputs {
		for _, input := range expand(argument) {
			input, _ = splitScenario(input)
			if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
				return failure(string(o), "cli_output_is_input", nil)
			}
		}
	}
	if solver.IsProject(solver.File{Data: o.beginning(100)}) {
		return failure(string(o), "cli_output_is_project", nil)
	}
	// Renaming would pass over a file's being read-only.
	file, err := os.OpenFile(string(o), os.O_WRONLY, 0)
	if err == nil {
		err = file.Close()
	}
	return o.refusal(err)
}

// beginning gives at most so many bytes of the file that is there now, if one is.
func (o output) beginning(size int) (data []byte) {
	if path, isStream := o.target(); !isStream && !o.isStandard() {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			data, _ = io.ReadAll(io.LimitReader(file, int64(size)))
		}
	}
	return data
}

// vetFolder is vet for a folder of results, which need not exist yet.
func vetFolder(folder string) error {
	existing := filepath.Clean(folder)
	for existing != filepath.Dir(existing) {
		if _, err := os.Lstat(existing); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		existing = filepath.Dir(existing)
	}
	return output(folder).refusal(tryWritingBeside(filepath.Join(existing, "result")))
}

// createDraft makes a new file beside the path. atomic.WriteFile would do so, but its new files
// ignore the umask, so that nobody else in an office could read them.
func createDraft(path string, mode fs.FileMode) (*os.File, error) {
	folder, _ := filepath.Split(path)
	return os.OpenFile(folder+".schoolrun-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func tryWritingBeside(path string) error {
	draft, err := createDraft(path, 0o600)
	if err != nil {
		return err
	}
	return cmp.Or(draft.Close(), os.Remove(draft.Name()))
}

func (p *Program) write(out output, data []byte) error {
	if out.isStandard() {
		_, err := p.Stdout.Write(data)
		return out.refusal(err)
	}
	path, isStream := out.target()
	if !isStream {
		return out.refusal(replace(path, data))
	}
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		_, err = stream.Write(data)
		err = cmp.Or(err, stream.Close())
	}
	return out.refusal(err)
}

// replace leaves any older file whole unless all of the new one is on the disk.
func replace(path string, data []byte) error {
	mode := fs.FileMode(0o644)
	older, err := os.Stat(path)
	if err == nil {
		mode = older.Mode().Perm()
	}
	draft, err := createDraft(path, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if older != nil {
		// The umask may have narrowed the mode. Some disks have no modes to set.
		_ = draft.Chmod(mode)
	}
	_, err = draft.Write(data)
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return atomic.ReplaceFile(draft.Name(), path)
}

// writeForm writes a template or an example, but not over a file that someone may have filled in.
func (p *Program) writeForm(out output, form []byte) error {
	if err := p.vetForm(out, form); err != nil {
		return err
	}
	return p.write(out, form)
}

func (p *Program) vetForm(out output, form []byte) error {
	if err := p.vet(out, nil); err != nil {
		return err
	}
	if present := out.beginning(len(form) + 1); len(present) > 0 && !bytes.Equal(present, form) {
		return failure(string(out), "cli_output_is_filled", nil)
	}
	return nil
}
