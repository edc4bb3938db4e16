package model

// Values fills the placeholders of a message. Each is a string or a number.
type Values map[string]any

// Message is something to tell the user: a stable code from the catalogue, and its values.
type Message struct {
	Code   string `json:"code"`
	Values Values `json:"values,omitempty"` // ts?: Record<string, string | number>
}

// Source says where in the user's files something was read.
type Source struct {
	File string `json:"file,omitempty"`
	// Sheet is given only in a workbook with several tables.
	Sheet string `json:"sheet,omitempty"`
	// Feature counts from 1 in a GeoJSON file, Row from 1 in a table or text file.
	Feature int `json:"feature,omitempty"`
	Row     int `json:"row,omitempty"`
	// Edit counts from 1 among the edits, for what comes from no file.
	Edit int `json:"edit,omitempty"`
}

// Problem is something wrong with the input.
type Problem struct {
	Source
	Message
	// Fatal problems prevent planning. The others are warnings.
	Fatal bool `json:"fatal,omitempty"`
}

// Fault is a rule that a plan breaks. The ids say where, as far as they apply.
type Fault struct {
	Message
	Run   string `json:"run,omitempty"`
	Seq   int    `json:"seq,omitempty"`
	Bus   string `json:"bus,omitempty"`
	Pupil string `json:"pupil,omitempty"`
}

// LeftFault is a fault that fitting could not mend.
type LeftFault struct {
	Fault Fault `json:"fault"`
	// Why names what stood in the way, and what to do.
	Why Message `json:"why"`
}
