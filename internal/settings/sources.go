package settings

// Sources keeps the last good choices of the settings file and of the editor. The zero value has none.
type Sources struct{ file, editor Layer }

// ReadFile takes the choices of the settings file at path, unless there is an error.
func (s *Sources) ReadFile(path string) error {
	layer, err := FromFile(path)
	if err == nil {
		s.file = layer
	}
	return err
}

// ReadEditor takes the editor's choices, as FromJSON reads them, unless there is an error.
func (s *Sources) ReadEditor(data []byte) error {
	layer, err := FromJSON(data)
	if err == nil {
		s.editor = layer
	}
	return err
}

// Current lays the editor's choices over the file's.
// The file keeps the last word on the indent, so that the command and every editor format alike.
func (s *Sources) Current() Settings {
	indent := Settings{IndentWidth: s.file.chosen.IndentWidth, IndentStyle: s.file.chosen.IndentStyle}
	return Combine(s.file, s.editor, Layer{indent})
}
