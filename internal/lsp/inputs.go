package lsp

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/xref"
)

// inputs are what a document is checked as: its model if it only adds to one, and then itself.
type inputs []xref.File

func (in inputs) equal(other inputs) bool {
	return slices.EqualFunc(in, other, func(a, b xref.File) bool { return a.Name == b.Name && bytes.Equal(a.Data, b.Data) })
}

func (v view) inputs(d draft) inputs {
	own := v.read(d.name)
	if !isModel(own) {
		if model, ok := v.modelOf(d.name); ok {
			return inputs{model, own}
		}
	}
	return inputs{own}
}

const noModel = "no model was found for this file, so its names are not checked: " +
	"put it beside its model, and start its name with the model's, as in postal.mas and postal-more.q"

// modelOf finds the model that a file adds to: the one in its folder with the longest name that
// starts its own, or else the only one in its folder, or else the only one that is open.
func (v view) modelOf(name string) (xref.File, bool) {
	beside := v.beside(name)
	namesakes := slices.DeleteFunc(slices.Clone(beside), func(other string) bool { return !strings.HasPrefix(stem(name), stem(other)) })
	slices.SortStableFunc(namesakes, func(a, b string) int { return cmp.Compare(len(stem(b)), len(stem(a))) })
	if found := v.models(namesakes, 1); len(found) == 1 {
		return found[0], true
	}
	for _, names := range [][]string{beside, slices.Collect(maps.Keys(v))} {
		if found := v.models(names, 2); len(found) == 1 {
			return found[0], true
		}
	}
	return xref.File{}, false
}

// beside lists the files in the folder of one, saved or not, that could be models by their names.
func (v view) beside(name string) []string {
	if !filepath.IsAbs(name) {
		return nil
	}
	folder, names := filepath.Dir(name), slices.Collect(maps.Keys(v))
	entries, _ := os.ReadDir(folder) // what cannot be read holds no model
	for _, entry := range entries {
		names = append(names, filepath.Join(folder, entry.Name()))
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(other string) bool {
		return filepath.Dir(other) != folder || !slices.Contains([]string{".mas", ".xta", ".xml"}, extension(other))
	})
}

// models reads files until it has found so many models.
func (v view) models(names []string, most int) (found []xref.File) {
	for _, name := range names {
		if f := v.read(name); isModel(f) {
			if found = append(found, f); len(found) == most {
				break
			}
		}
	}
	return found
}

// read prefers the editor's text. A file that is unreadable, too large or not regular is empty.
func (v view) read(name string) xref.File {
	f := xref.File{Name: name}
	if d, ok := v[name]; ok {
		f.Data = []byte(d.text)
	} else if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && info.Size() <= limits.FileBytes {
		f.Data, _ = os.ReadFile(name)
	}
	return f
}

// landmarks finds the start of a template or a system line, and comments, in which those do not count.
var landmarks = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`//[^\r\n]*|/\*(?s:.*?)\*/|\b(?:process|system)\s+[\pL_]`)
})

// isModel goes by the look of a file, since one that is half written must stay a model.
func isModel(f xref.File) bool {
	data := bytes.ReplaceAll(f.Data, []byte{0}, nil) // enough of UTF-16 for this
	switch extension(f.Name) {
	case ".q":
		return false
	case ".xml":
		return bytes.Contains(data, []byte("<nta"))
	}
	for {
		at := landmarks().FindIndex(data)
		if at == nil || data[at[0]] != '/' {
			return at != nil
		}
		data = data[at[1]:]
	}
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func stem(name string) string { return strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)) }
