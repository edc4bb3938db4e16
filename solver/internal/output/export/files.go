package export

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// File is one of several that go to different people.
type File struct {
	Name string
	Data []byte
}

// FileName gives a name in letters that any system takes.
func FileName(stem, extension string) string {
	const mostLetters = 60
	letters := []rune(strings.Join(strings.FieldsFunc(stem, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-"))
	return string(letters[:min(len(letters), mostLetters)]) + "." + extension
}

// Zip packs files, and numbers any that would be unpacked over another. The same files give the same bytes.
func Zip(files []File) ([]byte, error) {
	var out bytes.Buffer
	archive, taken := zip.NewWriter(&out), map[string]bool{}
	for _, file := range files {
		name := file.Name
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprint(n, "_", file.Name)
		}
		taken[strings.ToLower(name)] = true
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err == nil {
			_, err = entry.Write(file.Data)
		}
		if err != nil {
			return nil, fmt.Errorf("packing %s: %w", name, err)
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
