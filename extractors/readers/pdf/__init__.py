"""PDF files: pdfium supplies characters, rules and pictures, and pdfplumber the cells of irregular grids."""

from extractors.readers.pdf.reader import read_pdf
from extractors.readers.pdf.skimmed import SkimmedPdf

__all__ = ["SkimmedPdf", "read_pdf"]
