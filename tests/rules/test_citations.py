import pytest

from extractors.metadata.citations import NAMES, cited, read_citations
from tests.rules.documents import document

CASES = {
    "47 CFR §§1.1307, 1.1310, 2.1091 and 2.1093": "fcc-1.1307 fcc-1.1310 fcc-2.1091 fcc-2.1093",
    "FCC Part1.1310": "fcc-1.1310",
    "1.1307(b)(3)(i)(A)": "fcc-1.1307 fcc-1mw",
    "1.1307 (b) (3) (i) (B)": "fcc-1.1307 fcc-pth",
    "the MPE-based exemption": "fcc-erp",
    "1.1307(b)(3)(ii)(B)": "fcc-1.1307",
    "a power of 1.1310 mW, or 11.1310": "",
    "KDB447498": "kdb-447498",
    "KDB 447498 D01v06": "kdb-d01",
    "447498 D04 Interim Guidance": "kdb-d04",
    "KDB 447498 D04 General RF Exposure Guidance": "kdb-d04",
    "KDB 865664 D01 v01r04": "",
    "OET Bulletin No. 65": "oet65",
    "RSS-102": "rss102",
    "RSS 102, Issue 5": "rss102-5",
    "RSS–102 issue 4 (March 2010)": "rss102-4",
    "Issue 6 of RSS-102": "rss102-6",
    "RSS-102 and RSS-247 Issue 3": "rss102",
    "RSS-102, Safety Code 6, test report issue 4": "rss102 ised-sc6",
    "47 CFR 2.1091(c)(1)": "fcc-2.1091 fcc-mobile",
    "KDB 680106 D01 v03r01": "kdb-680106",
    "RSS-102 Issue 5, 2.5.1": "rss102-5 rss102-sar",
    "clause 6.6 of RSS-102 Issue 6": "rss102-6 rss102-eirp",
    "RSS-102 Issue 6, Section 6.3": "rss102-6 rss102-sar",
    "6.3 RSS-102 limits": "rss102",
    "RSS-102 limit: 6.3 W/m²": "rss102",
    "Notice 2021-DRS0005": "ised-1mw",
    "Recommendation 1999/519/EC": "icnirp-1998",
    "ICNIRP guidelines (2020); the ICNIRP levels": "icnirp-2020 icnirp-2020",
    "Directive 2013/35/EU": "eu-2013-35",
    "EN IEC 62311:2020 and EN50663": "en62311 en62479",
    "AS/NZS 2772.2, ARPANSA RPS S-1 and RPS3": "asnzs2772 arpansa-s1 arpansa-rps3",
    "Radio Act Enforcement Regulations": "japan",
}


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize("text", CASES)
def test_cited(text, case):
    assert [rule for rule, _ in cited(case(text))] == CASES[text].split()


def test_every_id_is_tested_and_named():
    assert set(" ".join(CASES.values()).split()) == set(NAMES)


def test_offsets():
    assert cited("See RSS-102 and 1.1310") == [("rss102", 4), ("fcc-1.1310", 16)]


def test_citations_know_their_place_and_a_figure_is_none():
    found = read_citations(document([["2402", "1.1310", "20"]], [["Standard", "RSS-102\nIssue 6"]]))
    assert [(c.id, c.name, c.place.page) for c in found] == [("rss102-6", "RSS-102 Issue 6", 2)]
