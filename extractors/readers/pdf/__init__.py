"""PDF files: pdfium supplies characters, rules and pictures, and pdfplumber's table finder the cells."""

from extractors.readers.pdf.reader import read_pdf

__all__ = ["read_pdf"]
