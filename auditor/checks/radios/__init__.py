"""Which radio a row belongs to, which radios transmit together, and their worst combination."""
