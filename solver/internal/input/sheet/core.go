//go:build core

package sheet

import (
	"errors"
	"io"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

// The core module leaves out the libraries for encodings and workbooks.

func composed(text string) string   { return text }
func decomposed(text string) string { return text }
func guessEncoding([]byte) string   { return UTF8 }

func decoding(content io.Reader, _ string) (io.Reader, func([]byte) string) {
	return content, func(line []byte) string { return string(line) }
}

func readWorkbook([]byte) (*Book, *model.Message) { return nil, &model.Message{Code: edition.Needed} }

// Workbook needs the full module.
func Workbook([]Form) ([]byte, error) { return nil, errors.ErrUnsupported }
