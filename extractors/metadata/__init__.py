"""What a document says of itself: its IDs, date, citations, quoted rules and statements in words."""
