package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/input/intake"
)

// form is a list of settings or columns. The codes of their texts are its prefix and then their keys.
type form struct {
	name, prefix string
	fields       []intake.Field
}

func forms() []form {
	all := []form{
		{"schoolSettings", "rule_", intake.SchoolSettings},
		{"collectionSettings", "rule_collect_", intake.CollectionSettings},
		{"timetableSettings", "rule_blocks_", timetable.Settings()},
	}
	for _, kind := range intake.Kinds {
		all = append(all, form{kind + "Columns", "office_", intake.ColumnsOf(kind)})
	}
	return all
}

// box is a field as Declared in web/ui/declared.ts has it, where the compiler checks the codes of its texts.
type box struct {
	Key      string           `json:"key"`
	Type     intake.FieldType `json:"type"`
	Group    string           `json:"group"`
	Label    string           `json:"label"`
	Help     string           `json:"help,omitzero"`
	Heading  string           `json:"heading,omitzero"`
	Empty    string           `json:"empty,omitzero"`
	Unit     string           `json:"unit,omitzero"`
	Least    float64          `json:"least"`
	Most     float64          `json:"most"`
	Default  float64          `json:"standard,omitzero"`
	Choices  [][2]string      `json:"choices,omitzero"`
	OrNone   bool             `json:"orNone,omitzero"`
	Required bool             `json:"required,omitzero"`
	Member   string           `json:"member,omitzero"`
	Names    string           `json:"names,omitzero"`
	Clerical bool             `json:"clerical,omitzero"`
	WhenUsed bool             `json:"whenUsed,omitzero"`
	Scoped   bool             `json:"scoped,omitzero"`
	WidthPx  uint8            `json:"columnPx,omitzero"`
}

func (f form) boxes() (boxes []box) {
	for _, field := range f.fields {
		b := box{
			Key: field.Key, Type: field.Type, Group: field.Group, Label: cmp.Or(field.Label, f.prefix+field.Key), Empty: field.Empty,
			Unit: field.Unit, Least: field.Least, Most: field.Most, Default: field.Default, OrNone: field.OrNone, Required: field.Required,
			Names: field.Names, Clerical: field.Clerical, WhenUsed: field.WhenUsed, Scoped: field.Scoped, WidthPx: field.WidthPx,
		}
		if strings.HasSuffix(f.name, "Columns") {
			b.Member = cmp.Or(field.Member, field.Key)
		} else if b.Help = b.Label + "_help"; b.Group != "common" && f.name != "timetableSettings" {
			b.Heading = f.prefix + "group_" + b.Group
		}
		for choice := range strings.FieldsSeq(cmp.Or(field.Offered, field.Choices)) {
			b.Choices = append(b.Choices, [2]string{choice, field.ChoiceLabels + choice})
		}
		if b.Group != "" {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

func fields() (text string) {
	for _, f := range forms() {
		text += fmt.Sprintf("\nexport const %s = [\n", f.name)
		for _, b := range f.boxes() {
			// A box holds nothing that JSON cannot.
			line, _ := json.Marshal(b)
			text += fmt.Sprintf("  %s,\n", line)
		}
		text += "] as const;\n"
	}
	text += "\nexport const ruleSets = [\n"
	for _, set := range intake.RuleSets {
		line, _ := json.Marshal(map[string]any{"name": set.Name, "label": "rule_set_" + set.Name, "settings": set.Settings()})
		text += fmt.Sprintf("  %s,\n", line)
	}
	return text + "] as const;\n"
}
