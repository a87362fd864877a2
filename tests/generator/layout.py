"""Lays a worked-out evaluation out as headings, paragraphs and tables."""

from itertools import groupby

from tests.generator import wording
from tests.generator.blocks import MERGED, Heading, Paragraph, Table
from tests.generator.style import Voice, is_result
from tests.generator.worked import worked_lines


def lay_out(rng, evaluation, rows, total, style):
    voice = Voice(rng, evaluation, style)
    records = [voice.cells(*pair) for pair in zip(evaluation.transmitters, rows, strict=True)]
    keys = _columns(rng, voice, records[0])
    distance = voice.with_unit("distance", records[0]["distance"])

    blocks = _front_matter(rng, evaluation)
    heading = rng.choice(wording.DISTANCE_HEADINGS).format(distance)
    blocks.append(Heading(heading if style.distance_in == "heading" else "Results"))
    blocks += STRUCTURES[style.structure](rng, voice, keys, records)
    if style.distance_in == "note":
        blocks.append(Paragraph(rng.choice(wording.DISTANCE_NOTES).format(distance)))
    if total:
        blocks += _sum(rng, voice, records, total)
    elif len(records) > 1:
        blocks.append(Paragraph(rng.choice(wording.ALONE)))
    endings = {"fcc": wording.COMPLIES, "ised": wording.COMPLIES, "eu": wording.COMPLIES, "d01": wording.EXEMPT}
    return [*blocks, Paragraph(rng.choice(endings.get(evaluation.method, wording.EXEMPT[:2])))]


def _front_matter(rng, evaluation):
    method, issue = evaluation.method, evaluation.ised_issue
    lines = [f"Product: {rng.choice(wording.PORTABLE_PRODUCTS if evaluation.cm < 20 else wording.PRODUCTS)}"]
    model = f"{rng.choice(('GX', 'WM', 'TR'))}{rng.randint(10, 999)}"
    if method.startswith("ised"):
        lines.append(f"IC: {rng.randint(20000, 31999)}-{model}")
    elif method != "eu":
        lines.append(f"FCC ID: 2A{''.join(rng.choices('BCDFGHJKLMNP', k=3))}-{model}")
    lines.append(f"{rng.choice(wording.DATE_LABELS)}: {evaluation.date.strftime(rng.choice(wording.DATE_FORMATS))}")
    lines.append(rng.choice(wording.BASES[method]).format(issue=issue, clause="2.5.2" if issue == 5 else "6.6"))
    if method in wording.FORMULAS and rng.random() < 0.6:
        lines.append(rng.choice(wording.FORMULAS[method]))
    return [Heading(rng.choice(wording.TITLES)), *map(Paragraph, lines)]


def _columns(rng, voice, record):
    """The keys in printed order. The two units of one quantity stay side by side."""
    groups = {}
    for key in record:
        if key not in ("name", "verdict") and (key != "distance" or voice.style.distance_in == "column"):
            groups.setdefault(voice.quantity(key), []).append(key)
    inputs = [group for group in groups.values() if not is_result(group[0])]
    results = [group for group in groups.values() if is_result(group[0])]
    if voice.style.order == "varied":
        rng.shuffle(inputs)
        if rng.random() < 0.4:
            at = results.index(["limit"])
            results.insert(at - 1, results.pop(at))
    ordered = inputs + results
    if voice.style.order == "shuffled":
        rng.shuffle(ordered)
    return ["name", *(key for group in ordered for key in group), *["verdict"] * (rng.random() < 0.5)]


def _label(voice, key):
    return voice.label_with_unit(key) if voice.style.units_in == "header" else voice.label(key)


def _value(voice, key, record):
    return voice.with_unit(key, record[key]) if voice.style.units_in == "cell" else record[key]


def _merge_repeats(cells):
    return [cell for text, run in groupby(cells) for cell in [text, *[MERGED if text else ""] * (len(list(run)) - 1)]]


def _row_table(rng, voice, keys, records):
    header = [[_label(voice, key) for key in keys]]
    if voice.style.units_in == "own-row":
        brackets = rng.choice(("({})", "[{}]", "{}"))
        header = [_merge_repeats(header[0]), [voice.unit(key) and brackets.format(voice.unit(key)) for key in keys]]
    if voice.style.banner and voice.style.order != "shuffled" and voice.style.structure == "rows":
        inputs, results = rng.choice(wording.BANNERS)
        first_result = next(x for x, key in enumerate(keys) if is_result(voice.quantity(key)))
        header.insert(0, _merge_repeats(["", *[inputs] * (first_result - 1), *[results] * (len(keys) - first_result)]))
    return [Table(header + [[_value(voice, key, record) for key in keys] for record in records], len(header))]


def _transposed(rng, voice, keys, records):
    rows = [[_label(voice, key), *(_value(voice, key, record) for record in records)] for key in keys]
    if voice.style.units_in == "own-row":
        at = rng.choice((1, len(rows[0])))
        for key, row in zip(keys, rows, strict=True):
            row.insert(at, "Unit" if key == "name" else voice.unit(key))
    return [Table(rows, 1)]


def _lists(rng, voice, keys, records):
    separator = rng.choice((": ", " : ", " = "))
    as_table = voice.style.units_in == "own-row" or rng.random() < 0.4
    blocks = []
    for record in records:
        blocks.append(Heading(record["name"]))
        rows = [[_label(voice, key), _value(voice, key, record)] for key in keys[1:]]
        if voice.style.units_in == "own-row":
            rows = [[*row, voice.unit(key)] for key, row in zip(keys[1:], rows, strict=True)]
        blocks += [Table(rows, 0)] if as_table else [Paragraph(separator.join(row)) for row in rows]
    return blocks


def _split(rng, voice, keys, records):
    inputs = [key for key in keys if not is_result(key)]
    repeated = [key for key in ("frequency", "band") if key in keys and rng.random() < 0.5]
    results = ["name", *repeated, *filter(is_result, keys)]
    reordered = rng.sample(records, len(records)) if rng.random() < 0.3 else records
    return [
        Paragraph(rng.choice(("Transmitter data declared by the applicant:", "Table 1: EUT specification"))),
        *_row_table(rng, voice, inputs, records),
        Paragraph(rng.choice(("The calculation gives:", "Table 2: Evaluation results"))),
        *_row_table(rng, voice, results, reordered),
    ]


def _worked(rng, voice, keys, records):
    as_equations = rng.random() < 0.6
    blocks = []
    for record in records:
        lines = worked_lines(voice, record, as_equations)
        blocks += [Heading(record["name"]), *map(Paragraph, lines if as_equations else [" ".join(lines)])]
    return blocks


def _sum(rng, voice, records, total):
    percent = total.unit
    result = voice.number(total.text) + percent
    terms = " + ".join(record["ratio"] + percent for record in records)
    bound = "100%" if percent else "1"
    label = voice.labels["sum"]
    forms = (
        Paragraph(f"{label}: {terms} = {result} < {bound}"),
        Paragraph(f"The sum of the exposure ratios is {result}, which is less than {bound}."),
        Table([["Transmitters", label, "Limit"], [" + ".join(record["name"] for record in records), result, bound]], 1),
    )
    return [Paragraph(rng.choice(wording.TOGETHER)), rng.choice(forms)]


STRUCTURES = {"rows": _row_table, "transposed": _transposed, "list": _lists, "split": _split, "worked": _worked}
