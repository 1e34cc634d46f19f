"""Simulates twelve trials of treatments for back pain, in common names and units.

Every measure reflects a latent severity or distress with an SD near 1. Interventions lower severity
by an amount that varies by trial, and by `PLANTED` more in those under 50 whose severity at
baseline is above average (an RMDQ of about 10 or more). make_data.py writes the trials' files.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

SEED = 2013
PLANTED = 0.55
ALWAYS_FOLLOWED = 10
"""The first few of each trial miss nothing, so that errors can be planted in their data."""

EFFECTS = {
    **dict.fromkeys(["exercise", "graded_activity"], 0.13),
    **dict.fromkeys(["acupuncture", "manual_therapy", "physiotherapy"], 0.2),
    **dict.fromkeys(["advice", "cbt"], 0.1),
}
SHAM_EFFECT = 0.08
USUAL_CARE = ("gp", "waiting_list")


@dataclass(frozen=True)
class Design:
    """A trial's size, its arms in their allocation ratio, and the days of its visits."""

    size: int
    arms: str
    days: tuple[int, ...]


DESIGNS = {
    "alder": Design(1300, "gp exercise manual_therapy", (0, 30, 91, 365)),
    "birch": Design(700, "cbt cbt gp", (0, 91, 183, 365)),
    "cedar": Design(1150, "acupuncture sham_acupuncture gp", (0, 42, 91, 183)),
    "elm": Design(2000, "acupuncture waiting_list", (0, 91, 183)),
    "fir": Design(600, "physiotherapy advice gp", (0, 91, 183, 274, 365)),
    "hazel": Design(300, "graded_activity gp", (0, 56, 91, 182, 364)),
    "larch": Design(260, "exercise advice sham_electrotherapy sham_advice", (0, 42, 91, 364)),
    "maple": Design(240, "manual_therapy sham_electrotherapy", (0, 56, 183)),
    "oak": Design(450, "acupuncture acupuncture gp", (0, 91, 365)),
    "pine": Design(500, "cbt graded_activity waiting_list", (0, 70, 183, 365)),
    "rowan": Design(600, "manual_therapy exercise mock_tens", (0, 84, 182)),
    "willow": Design(900, "acupuncture sham_acupuncture physiotherapy gp", (0, 56, 182, 364)),
}

# The trait behind each score, its mean, its slope on the trait, its range and places.
SCORES = {
    "rmdq": ("severity", 10, 4.4, 0, 24, 0),
    "ffbhr": ("severity", 60, -16, 0, 100, 1),
    "odi": ("severity", 32, 12, 0, 100, 0),
    "psfs": ("severity", 4.2, -1.6, 0, 10, 1),
    "troublesomeness": ("severity", 4, 0.8, 1, 6, 0),
    "cpg_disability": ("severity", 48, 18, 0, 100, 0),
    "cpg_pain": ("pain", 58, 15, 0, 100, 0),
    "vas_average": ("pain", 54, 18, 0, 100, 0),
    "vas_worst": ("pain", 70, 16, 0, 100, 0),
    "bodily_pain": ("pain", 38, -16, 0, 100, 0),
    "pcs": ("severity", 36, -6.5, 10, 65, 2),
    "mcs": ("distress", 45, -9.5, 10, 70, 2),
    "eq5d": ("health", 0.55, -0.21, -0.594, 1, 3),
    "hads_depression": ("distress", 6, 3.2, 0, 21, 0),
    "hads_anxiety": ("distress", 7.5, 3.4, 0, 21, 0),
    "dass_depression": ("distress", 9, 7, 0, 42, 0),
    "dass_anxiety": ("distress", 6, 5, 0, 42, 0),
    "bdi": ("distress", 12, 7, 0, 63, 0),
    "cesd": ("distress", 16, 8, 0, 60, 0),
    "mzdi": ("distress", 23, 9, 0, 69, 0),
    "mspq": ("distress", 7, 4, 0, 39, 0),
    "ses_affective": ("pain", 32, 7, 14, 56, 0),
    "fabq_physical": ("fear", 14, 4.8, 0, 24, 0),
    "tsk": ("fear", 39, 6.5, 17, 68, 0),
    "bbq": ("fear", 27, -5.5, 9, 45, 0),
    "albpsq_fear": ("fear", 16, 6, 0, 30, 0),
    "csq_catastrophising": ("distress", 11, 6, 0, 36, 0),
    "prss_catastrophising": ("distress", 18, 7.5, 0, 45, 0),
    "csq_coping": ("coping", 22, 6, 0, 36, 0),
    "prss_coping": ("coping", 29, 6, 0, 45, 0),
    "pseq": ("coping", 39, 10, 0, 60, 0),
}
# The trait behind each EQ-5D dimension, and where its second and third levels start.
DIMENSIONS = {
    "mobility": ("severity", 0.0, 4.2),
    "self_care": ("severity", 1.2, 4.2),
    "usual_activities": ("severity", -0.9, 2.1),
    "pain": ("pain", -2.0, 1.2),
    "anxiety": ("distress", 0.2, 2.2),
}
HADS_REVERSED = (1, 3, 5, 6, 8, 10, 11, 13)
YEARLY_USE = {
    "gp_visits": 3,
    "physio_visits": 2.2,
    "outpatient_visits": 0.8,
    "inpatient_nights": 0.15,
}


def simulate(name, share=1.0):
    """A trial's participants, and a row for each visit that each attended, by id and day."""
    design = DESIGNS[name]
    random = np.random.default_rng([SEED, list(DESIGNS).index(name)])
    size = max(round(design.size * share), 2 * ALWAYS_FOLLOWED)
    people = _participants(random, design, size)
    effects = _effects(random, people)
    recovery, need = random.normal(size=size), random.gamma(1.5, 1 / 1.5, size)
    leaves, visits = np.zeros(size, dtype=bool), []
    for before, day in zip((0, *design.days), design.days, strict=False):
        traits = _traits(random, people, day, effects, recovery)
        visit = _measures(random, traits) | _use(random, traits, need * (day - before) / 365)
        leaves |= (random.random(size) < 0.06 + 0.015 * people.severity) & (day > 0)
        absent = leaves | ((random.random(size) < 0.04) & (day > 0)) | (people.died <= day)
        absent[:ALWAYS_FOLLOWED] = False
        visits.append(pd.DataFrame({"id": people.id, "day": day, **visit})[~absent])
    return people, pd.concat(visits).sort_values(["id", "day"], ignore_index=True)


def _participants(random, design, size):
    def choice(levels, latent, cuts):
        return np.array(levels.split(), dtype=object)[np.digitize(latent, cuts)]

    def noise():
        return random.normal(size=size)

    severity, is_male = noise() + random.normal(0, 0.2), random.random(size) < 0.43
    distress = 0.45 * severity + 0.89 * noise()
    age = np.clip(random.normal(random.normal(49, 3.5), 12.5, size), 18, 85).round()
    height = np.where(is_male, 177, 164) + 6.5 * noise()
    bmi = np.clip(np.exp(3.27 + 0.02 * severity + 0.15 * noise()), 17, 46)
    randomised = pd.Timestamp("2003-01-06") + pd.to_timedelta(random.integers(900, size=size), "D")
    dies = (random.random(size) < 0.004 * np.exp((age - 55) / 15)) & (
        np.arange(size) >= ALWAYS_FOLLOWED
    )
    employment = choice("working sick_leave", 0.5 * severity + noise(), [1.0])
    employment[(age - 50) / 12 + 0.2 * severity + noise() > 0.8] = "not_working"
    return pd.DataFrame(
        {
            "id": [f"SIMULATED-{number:04}" for number in range(1, size + 1)],
            "arm": random.permutation(np.resize(design.arms.split(), size)),
            "randomised": randomised,
            "born": randomised
            - pd.to_timedelta(np.ceil(age * 365.25) + random.integers(360, size=size), "D"),
            "age": age,
            "sex": np.where(is_male, "male", "female"),
            "ethnicity": choice("white other", noise(), [1.3]),
            "education": choice("school further degree", noise() - 0.15 * severity, [-0.2, 0.7]),
            "height": height.round(),
            "weight": (bmi * (height / 100) ** 2).round(1),
            "employment": employment,
            "previous_treatment": choice("No Yes", 0.2 * severity + noise(), [-0.3]),
            "narcotics": choice("No Yes", 0.5 * severity + noise(), [1.0]),
            "expectation": np.clip(6.3 - 0.3 * distress + 2 * noise(), 0, 10).round(),
            "died": np.where(dies, random.integers(10, design.days[-1], size), np.nan),
            "severity": severity,
            "distress": distress,
        }
    )


def _effects(random, people):
    """How much each participant's treatment lowers their severity in the short term."""
    is_treated = people.arm.isin(EFFECTS)
    average = people.arm.map(EFFECTS).fillna(SHAM_EFFECT * ~people.arm.isin(USUAL_CARE))
    in_subgroup = (people.age < 50) & (people.severity > 0)
    return average + is_treated * (random.normal(0, 0.09) + PLANTED * in_subgroup)


def _traits(random, people, day, effects, recovery):
    def noise():
        return random.normal(size=len(people))

    severity, distress = people.severity, people.distress
    if day:
        outlook = 0.008 * (people.age - 50) - 0.04 * (people.expectation - 6) + 0.1 * distress
        outlook += 0.15 * (people.employment != "working") + 0.12 * (people.narcotics == "Yes")
        gain = 0.6 * (1 - np.exp(-day / 50)) + effects * np.interp(
            day, [0, 56, 91, 365], [0, 1, 1, 0.7]
        )
        severity = 0.65 * severity + outlook + 0.55 * recovery + 0.42 * noise() - gain
        distress = 0.7 * distress + 0.3 * (severity - 0.4 * people.severity) + 0.5 * noise()
    traits = {
        "severity": severity,
        "distress": distress,
        "pain": 0.88 * severity + 0.5 * noise() - 0.25 * bool(day),
        "health": 0.8 * severity + 0.3 * distress,
        "fear": 0.35 * severity + 0.25 * distress + 0.8 * noise(),
        "coping": -0.3 * severity - 0.35 * distress + 0.8 * noise(),
    }
    return {name: np.asarray(values) for name, values in traits.items()}


def _measures(random, traits):
    def seen(trait, error):
        return traits[trait] + random.normal(0, error, len(traits[trait]))

    found = {
        name: np.clip(mean + slope * seen(trait, 0.4), low, high).round(places) + 0.0
        for name, (trait, mean, slope, low, high, places) in SCORES.items()
    }
    found["vas_worst"] = np.maximum(found["vas_worst"], found["vas_average"])
    for item, threshold in enumerate(np.linspace(-1.7, 2.5, 24), 1):
        found[f"rmdq_{item}"] = 1.0 * (seen("severity", 1) > threshold)
    for item, middle in enumerate(np.linspace(-0.5, 1.4, 12), 1):
        found[f"ffbhr_{item}"] = 2.0 - np.digitize(
            seen("severity", 0.8), [middle - 0.9, middle + 0.9]
        )
    for item, (pain, disability) in enumerate([(4.8, 5), (7.3, 4.8), (5.5, 4.5)], 1):
        found[f"cpg_pain_{item}"] = np.clip(pain + 1.6 * seen("pain", 0.6), 0, 10).round()
        found[f"cpg_disability_{item}"] = np.clip(
            disability + 1.9 * seen("severity", 0.7), 0, 10
        ).round()
    for item, (trait, *cuts) in DIMENSIONS.items():
        found[f"eq5d3l_{item}"] = 1.0 + np.digitize(seen(trait, 0.65), cuts)
    for item in range(1, 15):
        value = np.digitize(seen("distress", 1), [-0.5, 0.8, 1.9])
        found[f"hads_{item}"] = 1.0 + (3 - value if item in HADS_REVERSED else value)
    return found


def _use(random, traits, years):
    """Resource use since the visit before, which is skewed and rises with severity."""
    rate = years * np.exp(0.4 * (traits["severity"] + 0.7))
    use = {name: 1.0 * random.poisson(yearly * rate) for name, yearly in YEARLY_USE.items()}
    use["inpatient_nights"] *= random.integers(1, 5, len(rate))
    return use
