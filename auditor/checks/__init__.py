"""Where what a report says meets what the engine works out."""
