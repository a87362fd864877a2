import base64
import io
import math
import re

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from auditor import __version__
from auditor.models import Exposure, Transmitter
from auditor.output.html import write_html
from auditor.output.html.charts import charts
from auditor.output.html.curves import curves_for
from tests.output.pictures import every_page_geometry, extent, hugs
from tests.output.samples import BASELINE, PAGE, SHA256, changed, gateway, pdf


def page(*items):
    out = io.StringIO()
    write_html(iter(items), out)
    return out.getvalue()


def first_crop(text):
    return Image.open(io.BytesIO(base64.b64decode(re.search('base64,([^"]+)', text)[1])))


def exposed(frequency=915, **changes):
    transmitter = gateway().transmitters[0]
    return changed(transmitter, frequency_mhz=frequency, exposures=(changed(transmitter.exposures[0], **changes),))


@every_page_geometry
def test_the_crop_is_upright_and_its_box_sits_on_the_figure(rotate, cropped, sideways):
    text = page((gateway(sideways=sideways), pdf(rotate, cropped, sideways)))
    boxes = re.findall(r'<rect class="(\w+)" x="(.+?)" y="(.+?)" width="(.+?)" height="(.+?)"', text)
    boxes = {kind: tuple(map(float, numbers)) for kind, *numbers in boxes}
    x, y, width, height = boxes["figure"]
    assert hugs((x, y, x + width, y + height), extent(first_crop(text), "B", "R"), slack=12)
    assert boxes["input"][0] < x < boxes["carried"][0]


def test_a_crop_reaches_up_to_the_head_of_a_ruled_table():
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(PAGE, PAGE))
    canvas.showPage()
    canvas.rect(100, BASELINE - 10, 500, 220)
    canvas.setFillColorRGB(0, 0, 1)
    canvas.drawString(110, BASELINE + 195, "Heading")
    canvas.save()
    assert extent(first_crop(page((gateway(), out.getvalue()))), "B", "R")


@pytest.mark.parametrize("data", [None, b"text", b"%PDF-1.7 cut short"])
def test_without_a_page_the_line_is_quoted(data):
    quote = re.search("<blockquote>(.*)</blockquote>", page((gateway(), data)))[1]
    assert re.findall(r'<mark class="(\w+)"[^>]*>(.*?)<', quote) == [
        ("input", "915"),
        ("figure", "1.000"),
        ("carried", "0.032"),
    ]


def test_a_figure_is_not_marked_inside_a_longer_number():
    finding = gateway().findings[0]
    finding = changed(finding, declared=changed(finding.declared, text="1", quote="21 1.5 0.1 1,000 1 mW"))
    assert re.search(r'1,000 <mark class="figure"[^>]*>1</mark> mW', page((gateway(findings=(finding,)), None)))


def test_the_page_is_ascii_and_carries_the_record():
    text = page((gateway(assumptions=("gain = 2 dBi, used",)), pdf()))
    assert text.isascii()
    assert all(part in text for part in (SHA256, f"mpe-audit {__version__}", "FCC 47 CFR 1.1310", "gain = 2 dBi, used"))


def test_the_limit_curves_are_the_rule():
    transmitter = exposed()
    curves = {curve.name: curve for curve in curves_for(transmitter, transmitter.exposures[0], 100, 10_000)}
    assert [name for name, curve in curves.items() if curve.applied] == ["general"]
    for name, factor in (("general", 1), ("occupational", 5)):
        assert all(math.isclose(limit, factor * min(max(f, 300), 1500) / 1500) for f, limit in curves[name].points)


def test_a_chart_is_in_the_unit_that_its_rule_prints():
    (chart,) = charts(gateway(transmitters=(exposed(7000, rule="rss102-6", recomputed=0.5, limit=1),)))
    assert (chart.unit, chart.rows[0].exposure.recomputed, chart.rows[0].share) == ("W/m²", 5, "50%")
    general = next(line.curve for line in chart.plot.lines if line.curve.applied)
    assert general.points[-1] == (100_000, 10)


def test_a_threshold_is_drawn_at_the_distance_of_the_transmitter():
    transmitter = exposed(2450, quantity="power", unit="mW", rule="fcc-erp", limit=19.2 * 0.2**2 * 1000)
    (curve,) = curves_for(transmitter, transmitter.exposures[0], 2000, 6000)
    assert curve.name == "threshold at 20 cm"
    assert all(math.isclose(limit, 768) for _, limit in curve.points)


def test_markers_stand_at_their_values_on_logarithmic_axes():
    (chart,) = charts(gateway(transmitters=(exposed(1000, recomputed=0.1, declared=0.01),)))
    (marker,) = chart.plot.markers
    across, up = ({text: at for at, text in axis.ticks} for axis in (chart.plot.x, chart.plot.y))
    assert (marker.x, marker.recomputed, marker.declared) == (across["1000"], up["0.1"], up["0.01"])
    assert marker.declared_limit == up["1"] < marker.limit


@pytest.mark.parametrize("value", [0, -1, 1e300, 1e-300, math.inf, math.nan])
def test_a_value_that_cannot_be_drawn_is_still_listed(value):
    figures = {"declared": value, "recomputed": value, "declared_limit": None, "limit": value}
    exposure = Exposure(quantity="density", unit="mW/cm²", complies=False, **figures)
    text = page((gateway(transmitters=(Transmitter(name="Odd", frequency_mhz=value, exposures=(exposure,)),)), None))
    assert '<span class="aside">1</span> Odd' in text
    assert 'class="plot"' not in text
