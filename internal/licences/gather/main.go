// Command gather writes the licence notices of Go and of the modules that a release links, to the file that it is given.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	ourModule = "example.com/schoolrun"
	goTitle   = "Go: its runtime, its standard library, and wasm_exec.js in the page's workers"
	preface   = "Schoolrun's program and page contain the software below, with any data that it embeds.\n" +
		"O programa e a página do Schoolrun contêm o software abaixo, com os dados que ele incorpora.\n"
)

// builds are what a release is made of. The program links all that the annex does. Modules differ by system, and one text serves all.
var builds = []struct{ goos, goarch, packages string }{
	{"linux", "amd64", ourModule},
	{"darwin", "arm64", ourModule},
	{"windows", "amd64", ourModule},
	{"js", "wasm", ourModule + "/wasm"},
}

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|unlicense|copying|copyright|notice|third-party-notices|patents)([-_]\w+)*(\.md|\.txt)?$`)

func main() {
	text, err := gather()
	if err == nil {
		err = os.WriteFile(os.Args[1], text, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func gather() ([]byte, error) {
	folders, err := linkedFolders()
	if err != nil {
		return nil, err
	}
	out := bytes.NewBufferString(preface)
	for _, title := range slices.Sorted(maps.Keys(folders)) {
		notices, err := noticesIn(folders[title])
		if err != nil {
			return nil, err
		}
		if notices == nil {
			return nil, fmt.Errorf("%s has no licence file", title)
		}
		rule := strings.Repeat("=", 80)
		fmt.Fprintf(out, "\n%s\n%s\n%s\n\n%s\n", rule, title, rule, strings.Join(notices, "\n\n---\n\n"))
	}
	return out.Bytes(), nil
}

// linkedFolders gives, for Go and each module, the folders of its linked packages and those above them.
func linkedFolders() (map[string][]string, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	goFolder := strings.TrimSpace(string(root))
	// Homebrew keeps the licence one folder up.
	if _, err := os.Stat(filepath.Join(goFolder, "LICENSE")); err != nil {
		goFolder = filepath.Dir(goFolder)
	}
	folders := map[string][]string{goTitle: {goFolder}}
	for _, build := range builds {
		list := exec.Command("go", "list", "-deps", "-json=Dir,Module", build.packages)
		list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+build.goos, "GOARCH="+build.goarch), os.Stderr
		listed, err := list.Output()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", list, err)
		}
		for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
			var linked struct {
				Dir    string
				Module struct{ Path, Version, Dir string }
			}
			if err := decoder.Decode(&linked); err != nil {
				return nil, err
			}
			if module := linked.Module; cmp.Or(module.Path, ourModule) != ourModule {
				title := module.Path + " " + module.Version
				for folder := linked.Dir; len(folder) >= len(module.Dir); folder = filepath.Dir(folder) {
					folders[title] = append(folders[title], folder)
				}
			}
		}
	}
	return folders, nil
}

func noticesIn(folders []string) (notices []string, err error) {
	slices.Sort(folders)
	for _, folder := range slices.Compact(folders) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeName.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			notices = append(notices, strings.TrimSpace(strings.ReplaceAll(string(text), "\r\n", "\n")))
		}
	}
	return notices, nil
}
