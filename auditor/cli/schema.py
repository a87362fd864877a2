"""`mpe-audit schema`: the JSON Schema of the JSON outputs."""

import json

from auditor.cli.common import Parser


def main(argv: list[str]) -> int:
    parser = Parser(prog="mpe-audit schema", description="Print the JSON Schema of --format json.")
    parser.add_argument(
        "of",
        nargs="?",
        choices=["report", "filing", "diff", "extract"],
        default="report",
        help="whose output; default: report",
    )
    args = parser.parse_args(argv)

    from auditor.extraction import Extraction
    from auditor.filing.outcome import Filing
    from auditor.models import Model, Report
    from auditor.revision import Revision

    models: dict[str, type[Model]] = {"report": Report, "filing": Filing, "diff": Revision, "extract": Extraction}
    schema = models[args.of].model_json_schema(mode="serialization")
    print(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=2))
    return 0
