"""Every printed number, parsed once."""
