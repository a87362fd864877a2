import os
import zlib

import pytest

from tests.auditing.reports import FORMS


def pytest_generate_tests(metafunc):
    if "form" in metafunc.fixturenames and os.environ.get("EVERY_FORM"):
        metafunc.parametrize("form", FORMS)


@pytest.fixture
def form(request):
    """Each case gets one kind of file, always the same. With EVERY_FORM=1 it gets them all."""
    return FORMS[zlib.crc32(request.node.name.encode()) % len(FORMS)]
