package compile

import "sync"

// Keyed holds values by key, under its lock. Most have one value, for which it makes no map.
type Keyed[T any] struct {
	sync.Mutex
	firstKey string
	first    *T
	others   map[string]*T
}

// Get returns the value for a key, or nil.
func (k *Keyed[T]) Get(key []byte) *T {
	if k.firstKey == string(key) {
		return k.first
	}
	return k.others[string(key)]
}

// Add takes a key that has no value yet.
func (k *Keyed[T]) Add(key []byte, value *T) {
	if k.first == nil {
		k.firstKey, k.first = string(key), value
	} else {
		setEntry(&k.others, string(key), value)
	}
}
