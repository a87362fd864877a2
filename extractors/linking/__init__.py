"""Links the inputs that are stated once, or in another table, to the figures that they serve."""
