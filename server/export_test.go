package server

import "time"

// SetPatience shortens the wait for a client that does not read.
func (h *Handler) SetPatience(d time.Duration) { h.patience = d }
