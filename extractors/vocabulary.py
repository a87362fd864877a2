"""The words that labs use, as data. Patterns are matched against labels that `labels.normalise` has prepared."""

from extractors.figures import Tag

# A lone letter is a symbol, but not in "2.4 G" or "b/g/n".
_SYMBOL = r"(?<![\d/])(?<!\d )"

# What a label can speak of. Which role that makes of a number depends on its unit too.
CUES: dict[str, str] = {
    "frequency": rf"freq\w*|{_SYMBOL}f|f[c0]",
    "channel": r"channels?|ch|bands?",
    "bandwidth": r"bandwidth|bw|spacing|channel separation|step|offset|deviation|rbw|vbw|crystal|clock|oscillator",
    "power": (
        r"power(?! (?:flux )?density)|pwr|output|conducted|cond|tune up|target"
        rf"|{_SYMBOL}p(?:out|t|o|i(?= \(m?w)|avg?|cond|peak|tx|in)?"
    ),
    "eirp": r"\w?eirp\w{0,4}|(?:isotropic(?:ally)?|(?<!effective )radiated)(?: \w+){0,2} power|p ?[x*×] ?g|pg",
    "erp": r"erp(?:avg|max)?|effective radiated power",
    "tolerance": r"tolerance|tol|tune up|variation|accuracy|of (?:the )?(?:rated|nominal)",
    "uncertainty": r"uncertainty|humidity|confidence|ambient",
    "loss": r"loss(?:es)?|attenuation|cable|feeder",
    "duty": r"duty|talk time|dc|dcf|df|(?:time )?(?:averag\w+|division|crest) factor",
    "gain": rf"gain|{_SYMBOL}g|g(?:t|n|ant|i)|ant(?:enna)?(?= \(?(?:dbi|lin|num))|dg",
    "max_gain": (
        r"(?:allow(?:ed|able)|permi(?:tted|ssible))(?: \w+){0,2} gain|gain(?: \w+){0,3} (?:allow\w+|permi\w+)"
        r"|gain (?:according to|based on|for) (?:pd|mpe|power density|eirp|erp|exemption)"
        r"|gain limit|g ?max|gain(?: \w+){0,2} to (?:meet|comply)"
    ),
    "antennas": r"n ?ant|n ?tx|(?:number|no) of (?:tx |transmit )?(?:antenna\w?|chains)|chains|^antennas(?: \(?n\)?)?$",
    "emission": r"field strength|emission|fs|emax|reading",
    "field": rf"[eh] field|(?:electric|magnetic)(?: field)?|{_SYMBOL}[eh]",
    "range": r"(?:measur\w+|test site) (?:distance|range)|(?:distance|range) of (?:the )?measurement",
    "distance": (
        rf"distances?|dist|separat\w+|spacing|{_SYMBOL}[rd]|radius|away|apart|from (?:the|any|all)|kept|keep\w*"
        r"|at|@"
    ),
    "safe_distance": (
        r"(?:safe(?:ty)?|compliance|compliant|mpe|calculated|limit|keep out|required)"
        r"(?: (?!at |with |for |to )\w+){0,2} (?:distances?|"
        r"separation|boundary|radius)|distance(?: \w+){0,3} (?:compliance|where|limit|to meet|to comply)"
        r"|[rd] ?(?:min|safe)|rc|^boundary|met beyond|(?:reached|met|equalled) at"
    ),
    "near_field": r"(?:λ|lambda) ?/ ?\(?2 ?(?:π|pi)",
    "size": (
        r"wavelength|λ|lambda|dimensions?|diameter|length|height|width|size|aperture"
        r"|(?:far|near) field (?:\w+ )?(?:boundary|distance|region)"
    ),
    "density": rf"density|pd|{_SYMBOL}s|seq|cpd|exposure(?: level| value)?|flux",
    "mpe": r"mpe|maximum permissible exposure",
    "limit": (
        r"(?<!tune up )(?<!tolerance )(?<!upper )limit(?:s|ation|ed)?|[sep] ?lim(?:it)?|lpd|thresholds?|p ?th|erp ?th"
        r"|erp ?20 ?(?:cm)?|th|tl|allows|permits"
        r"|(?:reference|action) levels?|(?:exclusion|exemption|mpe) (?:level|power)|requirements?|allowed|allowable"
        r"|permitted|permissible(?! exposure)"
        r"|interpolat\w+|criteri(?:a|on)|f ?/ ?(?:1500|300|150|200)|spec(?= |$)"
    ),
    "exemption": r"exemp\w*|exclu\w+|pmax",
    "sar_index": (
        r"(?:exclusion|calc\w*|sar|test) (?:value|result|index|ratio|calculation)s?|answer|numeric value"
        r"|(?:√|sqrt) ?\(?(?:f|ghz)"
    ),
    "sar": r"estimated(?: \w+){0,2} sar|sar estimat\w+",
    "result": r"results?|value|calc\w*|evaluat\w+|computed",
    "ratio": (
        r"ratios? (?:to|vs|against) (?:the )?(?:\w+ )?(?:limit|threshold)|ratios?|fractions?|quotient"
        r"|percent(?:age)?|contribution|er|(?:% ?)?of (?:the )?(?:\w+ )?(?:limit|standard|threshold|permitted)"
        r"|% of|e ?/ ?el|h ?/ ?hl"
        r"|(?:s\w{0,2}|p\w?|e|erp\w?|eirp|mpe|result|density|power|value)\)? ?/ ?\(?(?:\w+ )?"
        r"(?:\w{0,3} ?lim\w*|threshold|\w{1,3} ?th)"
    ),
    "sum": r"sum(?:med|mation)?|total|ter|[σ∑]|combined|aggregate|cumulative|adds? up|simultaneous\w*|co ?l?locat\w+",
    "margin": r"margin|headroom",
    "verdict": r"verdict|pass|fail|complian\w+|compl(?:y|ies)|fulfilled|conclusion|remarks?|judge?ment|status",
    "index": (
        r"no|number|item|index|#|slots?|port|streams?|nss|rate|mcs|rb|page|id|version|rev|date|temperature|voltage"
    ),
    "name": (
        r"modes?|technology|radio|type|source|transmitter|modulation|antenna|ant|configuration|service|protocol"
        r"|function"
    ),
}

TAGS: dict[Tag, str] = {
    Tag.MEASURED: r"measured|meas|reading|tested",
    Tag.TARGET: r"target|nominal|rated|normal|typical",
    Tag.TUNE_UP: r"tune up|tolerance|upper limit|production (?:variation|spread)",
    Tag.MAXIMUM: r"max\w*|highest|worst|largest|greatest|at most|upper",
    Tag.AVERAGE: r"\w{0,4}(?:averag\w+|avg)|av|mean|frame|source based|duty",
    Tag.PEAK: r"\w{0,4}peak|pk|burst|pep",
    Tag.AT_ANTENNA: r"(?<!gain )(?:at|to|into|of) (?:the )?antenna|antenna (?:input|terminal)|net|delivered",
    Tag.CONDUCTED: r"conducted|cond",
    Tag.ROUNDED: r"round\w*",
    Tag.GREATER: r"(?:greater|higher|larger|max\w*) (?:of|between)|whichever|^pi \(|max ?\( ?(?:p|e|cond)\w* ?,",
    Tag.TOTAL: r"total|sum|combined|mimo|aggregate",
    Tag.CHAIN: r"(?:chain|ant(?:enna)?|port|tx) ?(?:\d(?![\d.]| ?(?:db|\+))|[a-d](?= |$))",
    Tag.DIRECTIONAL: r"directional|beamforming|correlated|array|composite|total|system|effective(?! radiated| iso)|dg",
    Tag.LIMB: r"10 g|10g|extremit\w+|limbs?|wrist",
}

REGULATORS: dict[str, str] = {
    "fcc": r"fcc|usa|(?<!\d)1\.13(?:10|07)|2\.109[13]|kdb|cfr",
    "ised": r"ised\w?|ic|rss|canad\w+|safety code",
    "eu": r"eu|ce|icnirp|europe\w*|en ?(?:iec )?(?:62311|62479|50663|50665|50385)|1999/519",
    "au": r"arpansa|as/nzs|australia\w*|acma",
    "jp": r"japan\w*",
}

TIERS: dict[str, str] = {
    "general": (
        r"general (?:population|public|pop)|un ?controlled|gen pop|public|general(?= ?(?:\(|$|limit))|bystanders?"
    ),
    "occupational": r"occupational|occup|(?<!un )(?<!radio )(?<!remote )(?<!crystal )controlled|workers?",
}

# Names for the same radio, so that "WLAN" in one table finds "Wi-Fi" in another.
RADIOS: dict[str, str] = {
    "wifi": r"wi ?fi\w*|wlan\w*|802\.11\w*|u ?nii|dts",
    "bluetooth": r"bluetooth|bt\d?|b?le\d{0,3}[km]?|btle|edr|bdr|br",
    "cellular": r"lte\w*|w?cdma\w*|gsm\w*|e?gprs\w*|umts|pcs\d*|dcs\d*|nr|wwan|cellular|nb iot|hs[du]?pa",
    "lora": r"lora\w*",
    "zigbee": r"zigbee|thread|802\.15\.4",
    "uwb": r"uwb",
    "nfc": r"nfc",
    "rfid": r"rfid",
    "radar": r"radar",
    "zwave": r"z ?wave",
    "dect": r"dect",
    "vhf": r"vhf",
    "uhf": r"uhf",
}

# Long words that a typing slip or a narrow cell may have damaged.
SPELLINGS = (
    "allowable", "antenna", "average", "calculated", "calculation", "channel", "compliance", "conducted", "controlled",
    "density", "directional", "distance", "electric", "evaluation", "exclusion", "exemption", "exposure", "frequency",
    "limit", "linear", "magnetic", "margin", "maximum", "measured", "minimum", "numeric", "occupational", "output",
    "permitted", "population", "power", "radiated", "result", "separation", "strength", "threshold", "tolerance",
    "uncontrolled",
)  # fmt: skip

PASSES = (
    r"pass(?:ed|es)?|compl(?:y|ies|ied|iant|iance)|compiles|exempt(?:ed)?|excluded|ok|yes|meets?|not required|✓|✔|√"
)
FAILS = r"fail(?:ed|s)?|not? (?:exempt\w*|compl\w+|excluded)|non ?complian\w+|exceed\w*|required|no"
