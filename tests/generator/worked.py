"""One transmitter's evaluation as worked equations or as sentences."""

from tests.generator.sheet import KINDS

CONSISTENT_UNITS = (("mW", "cm", "mW/cm²"), ("W", "m", "W/m²"))
SENTENCES = {
    "band": "The radio operates in the range {}.",
    "frequency": "The radio transmits at {}.",
    "power": "Its conducted output power is {}.",
    "tolerance": "The tune-up tolerance is {}.",
    "gain": "The antenna has a gain of {}.",
    "loss": "The cable loss is {}.",
    "duty": "The duty cycle is {}.",
    "distance": "The separation distance is {}.",
    "max_power": "With tune-up, the maximum power is {}.",
    "linear_power": "In linear terms the maximum power is {}.",
    "average_power": "The time-averaged power is {}.",
    "numeric_gain": "The antenna gain corresponds to {}.",
    "eirp_dbm": "This gives an EIRP of {}.",
    "eirp": "The EIRP is therefore {}.",
    "average_eirp": "The time-averaged EIRP is {}.",
    "erp_dbm": "This gives an ERP of {}.",
    "erp": "The ERP is therefore {}.",
    "average_erp": "The time-averaged ERP is {}.",
    "density": "The resulting power density is {}.",
    "field": "The electric field strength comes to {}.",
    "sar_index": "The calculated exclusion value is {}.",
    "limit": "This is below the limit of {}.",
    "ratio": "The ratio to the limit is {}.",
    "margin": "That leaves a margin of {}.",
    "safe_distance": "The limit is reached at a distance of {}.",
}


def worked_lines(voice, record, as_equations):
    keys = [key for key in record if key in SENTENCES and (key != "distance" or voice.style.distance_in == "column")]
    said = {key: voice.with_unit(key, text) for key, text in record.items()}
    if not as_equations:
        return [SENTENCES[key].format(said[key]) for key in keys]
    lines = []
    for key in keys:
        working = _working(voice, key, record, said) if key in KINDS else None
        lines.append(" = ".join(filter(None, (voice.label(key), working, said[key]))))
    return lines


def _working(voice, key, record, said):
    """The middle of an equation: numbers if all stand above in the formula's units, else symbols or nothing."""
    units = voice.evaluation.units
    dbm = "max_power" if "tolerance" in units else "power"
    eirp = next((name for name in ("eirp", "average_eirp") if name in units), None)
    power = "average_power" if "duty" in units else "linear_power"
    match key:
        case "max_power" if "tolerance" in record:
            return f"{said['power']} + {said['tolerance']}"
        case "linear_power" if dbm in record and units[key] == "mW":
            return f"10^({record[dbm]}/10)"
        case "numeric_gain":
            return f"10^({record['gain']}/10)"
        case "average_power" if "linear_power" in record:
            return f"{said['linear_power']} × {said['duty']}"
        case "eirp_dbm" if dbm in record:
            gain = f"({said['gain']})" if record["gain"].startswith("-") else said["gain"]
            return f"{said[dbm]} + {gain}" + (f" - {said['loss']}" if "loss" in record else "")
        case "erp_dbm" if "eirp_dbm" in record:
            return f"{said['eirp_dbm']} - {voice.number('2.15')} dB"
        case "density" if eirp and (units[eirp], units["distance"], units[key]) in CONSISTENT_UNITS:
            return f"{record[eirp]} / (4 × π × {record['distance']}²)"
        case "density":
            return "EIRP / (4πR²)"
        case "field" if eirp and (units[eirp], units["distance"]) == ("W", "m"):
            return f"√(30 × {record[eirp]}) / {record['distance']}"
        case "sar_index" if power in record and units.get("frequency") == "GHz":
            return f"({record[power]} / {record['distance']}) × √{record['frequency']}"
        case "ratio" if "density" in record and not units[key]:
            return f"{record['density']} / {record['limit']}"
    return None
