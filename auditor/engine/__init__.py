"""The physics and the rules. Nothing here sees a document."""
