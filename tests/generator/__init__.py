"""Random exposure reports with known answers. Its arithmetic and wording owe nothing to the product."""
