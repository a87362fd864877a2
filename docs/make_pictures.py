"""Redraws console.png, html.png and pages.png from real output: `python docs/make_pictures.py`.

Needs the `test` extra, and chromium on PATH.
"""

import io
import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright
from rich.console import Console
from rich.terminal_theme import TerminalTheme

from auditor.models import Options, Report
from auditor.output.console import print_report
from auditor.output.html import write_html
from auditor.pipeline import audit_bytes

DOCS = Path(__file__).resolve().parent
SAMPLE = "fixtures/reports/gateway.pdf"
QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
THEME = TerminalTheme(
    (24, 27, 33),
    (224, 228, 234),
    [
        (24, 27, 33), (255, 123, 114), (110, 214, 130), (235, 190, 90),
        (110, 170, 255), (210, 160, 255), (100, 210, 220), (224, 228, 234),
    ],
)  # fmt: skip
TERMINAL = """<pre style="display: inline-block; margin: 0; padding: 18px 22px; background: {background};
color: {foreground}; font: 14px/1.35 'DejaVu Sans Mono', Menlo, Consolas, monospace">{code}</pre>"""


def console_page(report: Report) -> str:
    console = Console(file=io.StringIO(), width=80, record=True, highlight=False)
    console.print(f"$ mpe-audit {SAMPLE}")
    print_report(report, console)
    return console.export_html(theme=THEME, code_format=TERMINAL, inline_styles=True)


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    data = (DOCS.parent / SAMPLE).read_bytes()
    report = audit_bytes(data, SAMPLE, Options())
    html = io.StringIO()
    write_html([(report, data)], html)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=[*QUIET.split(), "--disable-sync"])
        page = browser.new_page(viewport={"width": 1200, "height": 800}, device_scale_factor=1.5)
        page.set_content(console_page(report))
        page.locator("pre").screenshot(path=DOCS / "console.png")
        page.set_content(html.getvalue())
        height = page.locator(".chart").first.evaluate("chart => chart.getBoundingClientRect().bottom + 20")
        page.screenshot(path=DOCS / "html.png", full_page=True, clip={"x": 0, "y": 0, "width": 1200, "height": height})
        page.set_viewport_size({"width": 1200, "height": 640})
        page.locator(".sheet:has(.is-differs)").evaluate("sheet => scrollBy(0, sheet.getBoundingClientRect().top - 44)")
        page.locator(".sheet .is-differs").hover()
        page.screenshot(path=DOCS / "pages.png")


if __name__ == "__main__":
    main()
