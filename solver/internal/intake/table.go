package intake

import "example.com/schoolrun/solver/model"

// tableState is what tables and addresses keep with a parsed file. Copies of the file share it.
type tableState struct{}

func (c *collector) readTable([]byte) *model.Message { return new(message("table_not_text", nil)) }

func (c *collector) addUnlabelled([]record) bool { return false }

func (a *assembly) completeTables() {}
