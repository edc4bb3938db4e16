//go:build !core

package project

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"io"
	"time"
)

func openArchive(data []byte) (archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	entries, roomBytes := archive{}, uint64(mostBytes)
	for _, file := range reader.File {
		// Package zip fails an entry that holds more than it declares.
		if file.UncompressedSize64 > roomBytes {
			return nil, errTooLarge
		}
		roomBytes -= file.UncompressedSize64
		entries[file.Name] = file
	}
	return entries, nil
}

func pack(entries []File) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	// A city's streets would take a browser many seconds at the usual level.
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	earliestInZip := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, entry := range entries {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: entry.Name, Method: zip.Deflate, Modified: earliestInZip})
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(entry.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
