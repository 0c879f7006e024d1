package settings

// Sources keeps the last good choices of the settings file and of the editor. The zero value has none.
type Sources struct{ defaults, file, editor Layer }

// ReadDefaults takes what the editor wants where nobody has chosen, as FromJSON reads it, unless there is an error.
func (s *Sources) ReadDefaults(data []byte) error { return s.defaults.take(FromJSON(data)) }

// ReadFile takes the choices of the settings file at path, unless there is an error.
func (s *Sources) ReadFile(path string) error { return s.file.take(FromFile(path)) }

// ReadEditor takes the editor's choices, as FromJSON reads them, unless there is an error.
func (s *Sources) ReadEditor(data []byte) error { return s.editor.take(FromJSON(data)) }

func (l *Layer) take(next Layer, err error) error {
	if err == nil {
		*l = next
	}
	return err
}

// Current lays the editor's choices over the file's.
// The file keeps the last word on the indent, so that the command and every editor format alike.
func (s *Sources) Current() Settings {
	indent := Settings{IndentWidth: s.file.chosen.IndentWidth, IndentStyle: s.file.chosen.IndentStyle}
	return Combine(s.defaults, s.file, s.editor, Layer{indent})
}
