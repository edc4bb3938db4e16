package site

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// keptBuilds bounds the cache, in which most builds take under 10 MB.
const keptBuilds = 32

// cached builds files unless the user's cache has them under the key, which is a fingerprint. A cache
// that cannot be used costs time but is no error.
func cached(ctx context.Context, key string, build func() (Files, error)) (Files, error) {
	cache, err := cacheDir()
	if err != nil {
		return build()
	}
	// Programs that start together, as tests do, wait for one build. Other keys seldom share the
	// lock, and the lock files stay few.
	lock := flock.New(filepath.Join(cache, "lock-"+key[:2]))
	if _, err := lock.TryLockContext(ctx, 100*time.Millisecond); err != nil {
		return build()
	}
	defer lock.Close()

	entry := filepath.Join(cache, "module-"+key)
	if files, err := Read(os.DirFS(entry), "."); err == nil && files[WasmName] != nil {
		_ = os.Chtimes(entry, time.Time{}, time.Now())
		return files, nil
	}
	files, err := build()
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

// fingerprint names what is made from the sources with the settings.
func fingerprint(sources Files, settings ...any) string {
	hash := sha256.New()
	fmt.Fprintln(hash, settings...)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		fmt.Fprintln(hash, name, len(sources[name]))
		hash.Write(sources[name])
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
	entries, _ := filepath.Glob(filepath.Join(cache, "module-*"))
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
