package solver

import (
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

// LockProject gives a project file that opens only with the passphrase.
func LockProject(file File, passphrase string) (locked File, err error) {
	defer guard(&err)
	_, refused := project.Read(file.Data)
	if refused == nil && passphrase == "" {
		refused = &model.Message{Code: "project_empty_passphrase"}
	}
	if refused == nil {
		file.Data, refused = project.Lock(file.Data, passphrase)
	}
	if refused != nil {
		return File{}, fileRefusal(file.Name, *refused)
	}
	return file, nil
}

// UnlockProject gives a locked project as [ReadProject] takes it, and any other file as it is.
// Its problems are project_needs_passphrase, for an empty one, and project_wrong_passphrase.
func UnlockProject(file File, passphrase string) (unlocked File, err error) {
	defer guard(&err)
	data, refused := project.Unlock(file.Data, passphrase)
	if refused != nil {
		return File{}, fileRefusal(file.Name, *refused)
	}
	return File{file.Name, data}, nil
}
