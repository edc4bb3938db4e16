package site

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// keptBuilds bounds the cache, in which each build takes about 10 MB.
const keptBuilds = 8

// cachedWasm compiles the sources unless the user's cache has the result. A cache that cannot be
// used costs time but is no error.
func cachedWasm(ctx context.Context, sources Files, compiling func()) (Files, error) {
	compile := func() (Files, error) {
		if compiling != nil {
			compiling()
		}
		return compileWasm(ctx, sources)
	}
	cache, err := cacheDir()
	if err != nil {
		return compile()
	}
	// Programs that start together, as tests do, wait for one build.
	lock := flock.New(filepath.Join(cache, "lock"))
	if _, err := lock.TryLockContext(ctx, 100*time.Millisecond); err != nil {
		return compile()
	}
	defer lock.Close()

	entry := filepath.Join(cache, "wasm-"+fingerprint(sources))
	if files, err := Read(os.DirFS(entry), WasmName, runtimeName); err == nil {
		_ = os.Chtimes(entry, time.Time{}, time.Now())
		return files, nil
	}
	files, err := compile()
	if err == nil && store(entry, files) == nil {
		prune(cache)
	}
	return files, err
}

// cacheDir is SCHOOLRUN_CACHE, or else a folder in the user's cache.
func cacheDir() (string, error) {
	dir := os.Getenv("SCHOOLRUN_CACHE")
	if dir == "" {
		userCache, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		dir = filepath.Join(userCache, "schoolrun")
	}
	return dir, os.MkdirAll(dir, 0o755)
}

func fingerprint(sources Files) string {
	hash := sha256.New()
	fmt.Fprintln(hash, runtime.Version(), buildArguments)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		if pageOnly, _ := path.Match("catalogue/page*.json", name); !pageOnly {
			fmt.Fprintln(hash, name, len(sources[name]))
			hash.Write(sources[name])
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}

// store renames the entry into place, so that an interrupted write is never taken for a build.
func store(entry string, files Files) error {
	partial := entry + ".partial"
	if err := files.Write(partial); err != nil {
		return err
	}
	if err := os.RemoveAll(entry); err != nil {
		return err
	}
	return os.Rename(partial, entry)
}

// prune removes the builds that were used longest ago.
func prune(cache string) {
	entries, _ := filepath.Glob(filepath.Join(cache, "wasm-*"))
	used := map[string]time.Time{}
	for _, entry := range entries {
		if info, err := os.Stat(entry); err == nil {
			used[entry] = info.ModTime()
		}
	}
	slices.SortFunc(entries, func(a, b string) int { return used[b].Compare(used[a]) })
	for _, entry := range entries[min(keptBuilds, len(entries)):] {
		_ = os.RemoveAll(entry)
	}
}
