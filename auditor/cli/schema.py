"""`mpe-audit schema`: the JSON Schema of the JSON outputs."""

import json

from auditor.cli.common import Parser


def main(argv: list[str]) -> int:
    parser = Parser(prog="mpe-audit schema", description="Print the JSON Schema of --format json.")
    parser.add_argument(
        "of", nargs="?", choices=["report", "diff"], default="report", help="of an audit (default) or of a comparison"
    )
    args = parser.parse_args(argv)

    from auditor.models import Report
    from auditor.revision import Revision

    schema = (Report if args.of == "report" else Revision).model_json_schema(mode="serialization")
    print(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=2))
    return 0
