package site

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"
	"time"
)

// The system's own table is not asked: on Windows it often calls scripts plain text.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".gz":   "application/gzip",
	".txt":  "text/plain; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".json": "application/json",
	".wasm": "application/wasm",
}

// Handler serves the files, compressed where the browser accepts it, and nothing else.
func (f Files) Handler() http.Handler { return (&Site{Ready: f}).Handler() }

// Handler serves the site. A request for a module that is not yet compiled waits for it.
func (s *Site) Handler() http.Handler {
	mux := http.NewServeMux()
	for name, data := range s.Ready {
		file := fileHandler(name, data)
		mux.Handle("GET /"+name, file)
		if name == pageName {
			mux.Handle("GET /{$}", file)
		}
	}
	for _, m := range s.later {
		file := sync.OnceValue(func() http.HandlerFunc {
			compiled, err := m.compiled()
			if err != nil {
				return func(w http.ResponseWriter, _ *http.Request) {
					http.Error(w, m.name+" could not be compiled", http.StatusInternalServerError)
				}
			}
			return fileHandler(m.name, compiled[WasmName])
		})
		mux.HandleFunc("GET /"+m.name, func(w http.ResponseWriter, r *http.Request) { file()(w, r) })
	}
	return mux
}

func fileHandler(name string, data []byte) http.HandlerFunc {
	digest := sha256.Sum256(data)
	compressed := sync.OnceValue(func() []byte { return Gzip(data) })
	// Starting now spares the first visitor the wait.
	if !isGzip(data) {
		go compressed()
	}
	return func(w http.ResponseWriter, r *http.Request) {
		header, body := w.Header(), data
		if acceptsGzip(r) && !isGzip(data) {
			header.Set("Content-Encoding", "gzip")
			body = compressed()
		}
		if mediaType, known := mediaTypes[path.Ext(name)]; known {
			header.Set("Content-Type", mediaType)
		}
		header.Set("ETag", fmt.Sprintf(`"%x-%d"`, digest[:12], len(body)))
		header.Set("Cache-Control", "no-cache")
		header.Set("Vary", "Accept-Encoding")
		header.Set("X-Content-Type-Options", "nosniff")
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(body))
	}
}

func acceptsGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		coding, weight, _ := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q=")
		if coding == "gzip" {
			quality, err := strconv.ParseFloat(weight, 64)
			return err != nil || quality > 0
		}
	}
	return false
}
