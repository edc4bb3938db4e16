package site

import (
	"bytes"
	"compress/gzip"
	"io"
)

// Gzip compresses data as the handler sends it.
func Gzip(data []byte) []byte { return gzipWithComment(data, "") }

func gzipWithComment(data []byte, comment string) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	writer.Comment = comment
	// Writing to memory cannot fail.
	_, _ = writer.Write(data)
	_ = writer.Close()
	return out.Bytes()
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

// changeContent changes a file that may be gzipped, and leaves it as it was in that.
func changeContent(file []byte, change func([]byte) ([]byte, error)) ([]byte, error) {
	if !isGzip(file) {
		return change(file)
	}
	reader, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(reader)
	if err == nil {
		content, err = change(content)
	}
	return gzipWithComment(content, reader.Comment), err
}
