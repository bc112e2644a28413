package sweep

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
)

// Models lists the models in some folders, by their absolute paths. A file stands for itself.
func Models(folders []string) (paths []string, err error) {
	for _, folder := range folders {
		if folder, err = filepath.Abs(folder); err != nil {
			return nil, err
		}
		err = filepath.WalkDir(folder, func(path string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() && slices.Contains([]string{".mas", ".xta", ".xml"}, filepath.Ext(path)) {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return nil, errors.New("no model: name a folder with .mas, .xta or .xml files")
	}
	return paths, nil
}
