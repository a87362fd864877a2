"""Real LibreOffice, without a window."""

import shutil
import subprocess
from pathlib import Path

import pytest

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_office = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice Calc is not installed")


def saved_by_office(paths, folder):
    """Opens and saves them all in one call, which takes hardly longer than one. Returns the copies by name.

    LibreOffice keeps the values that a file stores, so give it files without any if it is to calculate.
    """
    profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", str(folder), *map(str, paths)]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {path.stem: Path(folder, path.name) for path in paths}
