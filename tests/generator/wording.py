"""How labs word things. Taken from exposure exhibits, never from the product's vocabulary."""

_POWER = (
    "Conducted Power", "Output Power", "Max. Conducted Output Power", "Power to Antenna", "RF Output Power",
    "Tx Power", "Peak Output Power", "Cond. Pwr", "Maximum output power at antenna terminal", "Pout",
)  # fmt: skip
_EIRP = ("EIRP", "E.I.R.P.", "Max. EIRP", "e.i.r.p.", "Maximum EIRP", "Radiated Power EIRP", "Calculated EIRP")
_ERP = ("ERP", "E.R.P.", "Max. ERP", "Effective Radiated Power", "Maximum ERP")
_GAIN = ("Antenna Gain", "Ant. Gain", "Gain", "Peak Antenna Gain", "Max Ant Gain", "Gain of antenna", "ANT Gain")

LABELS = {
    "name": ("Mode", "Band", "Radio", "Technology", "Operating Mode", "Transmitter", "Test Mode", "Function"),
    "frequency": ("Frequency", "Freq.", "Channel Frequency", "Tx Frequency", "Test Freq.", "Operating Frequency", "f"),
    "band": ("Frequency Range", "Frequency Band", "Freq. Range", "Operating Frequency", "Tx Band"),
    "power": _POWER,
    "nominal_power": ("Target Power", "Nominal Power", "Rated Output Power", "Nominal conducted power"),
    "power_with_tolerance": ("Tune-up Power", "Target Power", "Tune up tolerance", "Declared Power", "Tune-up range"),
    "tolerance": ("Tolerance", "Tune-up Tolerance", "Tune up tol.", "Production tolerance", "Power Tolerance"),
    "max_power": (
        "Max. Tune-up Power", "Maximum tune up power", "Max Power incl. tolerance", "Tune-up Limit",
        "Max. output power including tune-up", "Upper tune-up power",
    ),
    "average_power": ("Time-averaged Power", "Source-based time-avg. power", "Duty-corrected Power"),
    "gain": _GAIN,
    "loss": ("Cable Loss", "Feeder Loss", "Line loss", "Cable attenuation", "Coax Loss"),
    "duty": ("Duty Cycle", "Duty Factor", "Max. Duty Cycle", "Tx duty", "Source-based duty cycle"),
    "distance": (
        "Distance", "Separation Distance", "Evaluation Distance", "Separation", "Min. test separation distance",
        "Dist.", "Prediction distance", "Distance to user",
    ),
    "eirp": _EIRP,
    "erp": _ERP,
    "average_eirp": ("Time-averaged EIRP", "Average EIRP", "Avg. e.i.r.p.", "EIRP with duty cycle"),
    "average_erp": ("Time-averaged ERP", "Average ERP", "Avg. ERP", "ERP with duty cycle"),
    "density": (
        "Power Density", "Power Density S", "Calculated Power Density", "MPE", "PD", "Pd", "S", "MPE Result",
        "Pwr Density", "Calculated MPE", "Predicted power density",
    ),
    "field": ("E-Field Strength", "Electric Field", "E Field", "Calculated E-field", "E", "Field strength E"),
    "sar_index": ("Calculated Value", "Calculation Result", "Exclusion Value", "Calc. result", "SAR exclusion result"),
    "ratio": ("Ratio", "Exposure Ratio", "Result / Limit", "Fraction of Limit", "Ratio to limit"),
    "percent": ("Ratio", "Percent of Limit", "Percentage of limit", "Exposure Ratio"),
    "margin": ("Margin", "Margin to Limit", "Safety Margin", "Compliance margin"),
    "safe_distance": ("Compliance Distance", "Safe Distance", "Min. safe distance", "MPE Distance"),
    "verdict": ("Verdict", "Pass/Fail", "Conclusion", "Compliance", "Test Result"),
    "sum": ("Sum of ratios", "Total exposure ratio", "Simultaneous transmission sum", "Total", "Combined ratio"),
}  # fmt: skip
LIMIT_LABELS = {
    "fcc": ("Limit", "MPE Limit", "FCC Limit", "Power Density Limit", "Limit of Power Density", "Max. allowed density"),
    "ised": ("Limit", "RSS-102 Limit", "ISED Limit", "IC Limit", "Reference Level", "Power Density Limit"),
    "eu": ("Limit", "E-Field Limit", "Reference Level", "Limit of E-field strength"),
    "d01": ("Limit", "Exclusion Threshold", "1-g SAR threshold", "Threshold", "SAR Test Exclusion Limit"),
    "pth": ("Pth", "Threshold Pth", "Exemption Limit", "SAR-based threshold", "Limit"),
    "erp": ("ERP Threshold", "Threshold ERP", "ERP Limit", "MPE-based exemption threshold", "Limit"),
    "ised-eirp": ("Exemption Limit", "EIRP Limit", "Limit", "Exemption threshold", "e.i.r.p. exemption limit"),
}
UNIT_SPELLINGS = {
    "mW/cm²": ("mW/cm²", "mW/cm2", "mW/cm^2", "mW / cm2"),
    "W/m²": ("W/m²", "W/m2", "W/m^2"),
    "W": ("W", "W", "Watts"),
}
NUMERIC = ("numeric", "linear", "Numeric", "num.")
BANNERS = (("Transmitter", "Evaluation"), ("Declared data", "Calculation"), ("EUT parameters", "Results"))
PASSES = ("Pass", "PASS", "Complies", "Compliant", "OK")
TITLES = (
    "RF Exposure Evaluation", "RF EXPOSURE REPORT", "Human Exposure Assessment", "Radio Frequency Exposure Exhibit",
)  # fmt: skip
PRODUCTS = ("Smart Plug", "Wireless Sensor Hub", "Asset Tracker", "Video Doorbell", "Industrial Gateway")
PORTABLE_PRODUCTS = ("Wireless Headset", "Body-worn Camera", "Personal Alarm Pendant")
DATE_LABELS = ("Date of Issue", "Issue Date", "Report Date", "Issued")
DATE_FORMATS = ("%Y-%m-%d", "%B %d, %Y", "%d %B %Y", "%b. %d, %Y")

BASES = {
    "fcc": (
        "The device is evaluated against the general population/uncontrolled limits of 47 CFR §1.1310.",
        "Standard: FCC Part 2.1091 and Part 1.1310, Table 1 (B), uncontrolled environment.",
        "Prediction to OET Bulletin 65, with the FCC 1.1310 limits for the general population.",
    ),
    "ised": (
        "The reference levels of RSS-102 Issue {issue} for the general public (uncontrolled environment) apply.",
        "Standard: ISED RSS-102, Issue {issue}, devices used by the general public.",
    ),
    "eu": (
        "Assessed to EN IEC 62311:2020 against the general public reference levels of 1999/519/EC.",
        "Standard: EN 62311. Limits: Council Recommendation 1999/519/EC, Annex III, Table 2.",
    ),
    "d01": (
        "Standalone 1-g SAR test exclusion is considered under KDB 447498 D01 v06, section 4.3.1.",
        "According to KDB447498 D01 General RF Exposure Guidance v06, for head and body (1-g SAR):",
    ),
    "pth": (
        "The SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B) is applied to the greater of the power and the ERP.",
        "Per KDB 447498 D04 and FCC §1.1307(b)(3)(i)(B), the higher of conducted power and ERP is compared with Pth.",
    ),
    "erp": (
        "The MPE-based exemption of 47 CFR 1.1307(b)(3)(i)(C) is applied.",
        "Per KDB 447498 D04, the ERP is compared with Table 1 to FCC §1.1307(b)(3)(i)(C).",
    ),
    "ised-eirp": (
        "Exemption from routine RF exposure evaluation is claimed under RSS-102 Issue {issue}, section {clause}.",
        "RSS-102 Issue {issue} clause {clause} exempts a device whose time-averaged e.i.r.p. is within the limit.",
    ),
}
_FRIIS = ("S = PG / 4πR²", "Pd = (Pout*G)/(4*pi*r^2)", "S = EIRP / (4 × π × R²)")
FORMULAS = {
    "fcc": _FRIIS,
    "ised": _FRIIS,
    "eu": ("E = √(30 × P × G) / r", "E = sqrt(30*P*G)/d"),
    "d01": ("[(max. power of channel, mW) / (min. test separation distance, mm)] × √f(GHz) ≤ 3.0",),
}
DISTANCE_HEADINGS = ("Results at {}", "Evaluation at a separation distance of {}", "Calculation (distance = {})")
DISTANCE_NOTES = (
    "Note: the separation distance is {}.",
    "Remark: all values are calculated at a distance of {} from the antenna.",
    "The antenna is kept at least {} away from the body of the user.",
    "Note 1: R = {}, as declared by the manufacturer.",
)
TOGETHER = ("All radios can transmit simultaneously.", "The transmitters are co-located and may operate at once.")
ALONE = (
    "The radios cannot transmit simultaneously.",
    "Only one transmitter is active at a time.",
    "The radios take turns.",
)
COMPLIES = ("Conclusion: the device complies with the RF exposure limits.", "Result: PASS", "The EUT meets the limit.")
EXEMPT = ("Conclusion: the device is exempt from routine evaluation.", "Result: PASS", "No SAR test is required.")
