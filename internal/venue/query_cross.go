package venue

// AwaitsExposure reports whether the order is the side of a cross that has yet to enter.
func (s *OrderStatus) AwaitsExposure() bool { return s.Queue == crossing }
