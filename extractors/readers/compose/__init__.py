"""From placed characters and rules, of a PDF or of a scan, to paragraphs and tables."""
