package syntax

// Reread returns how many bytes the reader went over more than once.
func (r *Reader) Reread() int { return r.work }
