"""PDF files: pdfium supplies characters, rules and pictures, and pdfplumber the cells of irregular grids."""

from extractors.readers.pdf.reader import read_pdf, read_pdf_pages, skim_pdf

__all__ = ["read_pdf", "read_pdf_pages", "skim_pdf"]
