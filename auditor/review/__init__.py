"""The reviewer's worksheet: writing it, reading it back, and auditing under its decisions."""
