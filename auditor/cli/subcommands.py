"""Each subcommand, with its line of help."""

SUBCOMMANDS = {
    "filing": "compare an exhibit with the other documents of its filing",
    "calc": "work out density, limits, margins and exemptions for one transmitter",
    "explain": "describe a finding's code, or list the codes",
    "extract": "show every figure that was read from a file",
    "worksheet": "write the spreadsheet in which a reviewer corrects and decides",
    "diff": "compare a revised report with the one before",
    "show": "show saved results in another format, without auditing again",
    "schema": "print the JSON Schema of --format json",
}
