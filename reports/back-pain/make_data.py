"""Writes the simulated trials' files as twelve custodians might send them, with a few errors.

Usage: python make_data.py [DIR]. The files go in DIR/raw, and DIR is this folder by default.
No real participant is in them. Each function below matches the mapping file of its name.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
from make_trials import ALWAYS_FOLLOWED, DESIGNS, DIMENSIONS, YEARLY_USE, simulate

NOTICE = "SIMULATED DATA: no real participant is in these files"
EDUCATION, WORK = ["school", "further", "degree"], ["working", "sick_leave", "not_working"]
EQ5D = [f"eq5d3l_{item}" for item in DIMENSIONS]


def coded(values, levels, codes=None):
    """Levels as codes, which count from 1 by default."""
    return values.map(dict(zip(levels, codes or range(1, len(levels) + 1), strict=True)))


def named(frame, **names):
    """Some columns, under new names."""
    return frame[list(names)].rename(columns=names)


def use(*names):
    return dict(zip(YEARLY_USE, names, strict=True))


def wide(people, visits, codes, names, pattern="{name}_{visit}"):
    """A row a participant, with a column for each of `names` at each day in `codes`."""
    columns = {}
    for day, code in codes.items():
        at = visits[visits.day == day].set_index("id").reindex(people.id).reset_index()
        columns |= {pattern.format(name=new, visit=code): at[old] for old, new in names.items()}
    return pd.DataFrame(columns)


def baseline(people, visits, **names):
    return wide(people, visits, {0: ""}, names, "{name}")


def with_gaps(frame, columns, share, code=np.nan):
    """The frame, with some answers left out or replaced by a code for missing."""
    gaps = np.random.default_rng(len(columns)).random((len(frame), len(columns))) < share
    gaps[: 5 * ALWAYS_FOLLOWED] = False
    return frame.assign(**frame[columns].mask(gaps & frame[columns].notna(), code))


def beside(*frames):
    return pd.concat(frames, axis=1)


def write_csv(frame, path, **options):
    frame.to_csv(path, index=False, float_format="%.10g", **options)


def alder(people, visits, folder):
    own = named(people, id="PTID", age="AGE", expectation="EXPECT", died="DEATHDAY").assign(
        GROUP=coded(people.arm, ["gp", "exercise", "manual_therapy"]),
        SEX=coded(people.sex, ["male", "female"]),
        ETHNIC=coded(people.ethnicity, ["white", "other"]),
        EDUC=coded(people.education, EDUCATION),
        WORK=coded(people.employment, WORK),
        OPIOID=coded(people.narcotics, ["No", "Yes"], [0, 1]),
    )
    items = {f"rmdq_{item}": f"RM{item:02}" for item in range(1, 25)}
    names = items | {name: f"EQ{at}" for at, name in enumerate(EQ5D, 1)}
    names |= {"vas_average": "VAS", "pcs": "PCS", "mcs": "MCS"}
    visits = with_gaps(visits, list(items), 0.004, 999)
    counts = list(YEARLY_USE)
    visits.loc[visits.day == 91, counts] += (
        visits.groupby("id")[counts].shift().where(visits.day == 91).fillna(0)
    )
    visits = with_gaps(visits, counts, 0.004, 999)
    frame = beside(
        own,
        wide(people, visits, {0: 0, 30: 1, 91: 3, 365: 12}, names),
        wide(people, visits, {91: 3, 365: 12}, use("GP", "PT", "OP", "IP")),
        baseline(people, visits, fabq_physical="FABQ_0"),
    )
    frame.loc[2, "AGE"], frame.loc[4, "RM07_3"], frame.loc[7, "SEX"] = 470, 11, 3
    write_csv(frame, folder / "alder.csv")


def birch(people, visits, folder):
    labels = {
        "alloc": (people.arm, {"gp": "Usual GP care", "cbt": "Cognitive behavioural"}),
        "gender": (people.sex, {"female": "Female", "male": "Male"}),
        "educ": (people.education, {level: level.title() for level in EDUCATION}),
        "employ": (
            people.employment,
            dict(zip(WORK, ["Working", "Off sick", "Not working"], strict=True)),
        ),
        "strong_analgesic": (people.narcotics, {"No": "No", "Yes": "Yes"}),
    }
    own = named(people, id="studyno", born="dob", randomised="date_rand", expectation="expect")
    own["date_death"] = people.randomised + pd.to_timedelta(people.died, "D")
    own = own.assign(
        **{name: coded(values, list(levels)) for name, (values, levels) in labels.items()}
    )
    own.to_stata(
        folder / "participants.dta",
        write_index=False,
        data_label=NOTICE,
        convert_dates=dict.fromkeys(["dob", "date_rand", "date_death"], "td"),
        value_labels={
            name: dict(enumerate(levels.values(), 1)) for name, (_, levels) in labels.items()
        },
    )
    names = {f"cpg_pain_{n}": f"vkp{n}" for n in (1, 2, 3)}
    names |= {f"cpg_disability_{n}": f"vkd{n}" for n in (1, 2, 3)}
    names |= {name: name.replace("eq5d3l", "eq") for name in EQ5D}
    names |= {"hads_depression": "hads_d", "hads_anxiety": "hads_a"}
    forms = named(visits, id="studyno", rmdq="rmq", pcs="sf12_pcs", mcs="sf12_mcs", **names)
    once = named(visits, fabq_physical="fabq", pseq="pseq")
    counts = named(visits, **use("n_gp", "n_physio", "n_outpat", "n_nights"))
    # A blank beside a count means none.
    counts.iloc[:, 1:] = counts.iloc[:, 1:].replace(0, np.nan)
    forms = beside(forms, once[visits.day == 0], counts[visits.day > 0])
    forms["month"] = (visits.day / 30.4).round()
    start = visits.id.map(people.set_index("id").randomised)
    forms["date_form"] = start + pd.to_timedelta(visits.day, "D")
    forms.loc[5, "date_form"], forms.loc[14, "n_nights"] = pd.Timestamp("2001-01-15"), 45
    path = folder / "questionnaires.dta"
    forms.to_stata(path, write_index=False, data_label=NOTICE, convert_dates={"date_form": "td"})


def cedar(people, visits, folder):
    items = {f"ffbhr_{item}": f"FF{item}" for item in range(1, 13)}
    forms = named(
        visits,
        id="PatNr",
        cpg_pain="Korff_Schmerz",
        cpg_disability="Korff_Beeintr",
        pcs="KSK",
        mcs="PSK",
        cesd="ADS",
    )
    forms = with_gaps(beside(forms, 3 - named(visits, **items)), list(items.values()), 0.01)
    own = named(
        people, id="PatNr", age="Alter", height="Groesse", weight="Gewicht", expectation="Erwartung"
    )
    own = own.assign(
        Gruppe=coded(people.arm, ["acupuncture", "sham_acupuncture", "gp"], "VSK"),
        Geschlecht=coded(people.sex, ["female", "male"], "wm"),
        Bildung=coded(people.education, EDUCATION),
        Beruf=coded(people.employment, WORK),
    )
    own.loc[5, "Groesse"] = 1.72
    for number, day in enumerate(DESIGNS["cedar"].days):
        frame = forms[visits.day == day] if day else own.merge(forms[visits.day == 0])
        pyreadstat.write_sav(frame, folder / f"t{number}.sav", file_label=NOTICE)


def elm(people, visits, folder):
    born = people.born.mask(
        people.index == 6, pd.Timestamp("2004-03-01") - pd.DateOffset(years=int(people.age[6]))
    )
    own = named(people, id="Nummer").assign(
        GebTag=born.dt.day,
        GebMonat=born.dt.month,
        GebJahr=born.dt.year,
        Einschluss=people.randomised.dt.strftime("%d.%m.%Y"),
        Arm=coded(people.arm, ["acupuncture", "waiting_list"], ["Akupunktur", "Warteliste"]),
        Geschlecht=coded(people.sex, ["female", "male"], ["weiblich", "männlich"]),
        Abschluss=coded(people.education, EDUCATION, ["Schule", "Lehre", "Studium"]),
        Erwerb=coded(people.employment, WORK, ["tätig", "krank", "ohne"]),
        Vorbehandlung=coded(people.previous_treatment, ["No", "Yes"], ["nein", "ja"]),
        Opioide=coded(people.narcotics, ["No", "Yes"], ["nein", "ja"]),
    )
    own.loc[6, "Einschluss"] = "31.02.2004"
    names = {"ffbhr": "FFbH", "bodily_pain": "Schmerz", "pcs": "KSK", "mcs": "PSK"}
    once = baseline(
        people,
        visits,
        prss_catastrophising="FSS_Kat",
        prss_coping="FSS_Cop",
        ses_affective="SES_Aff",
    )
    frame = beside(
        own, wide(people, visits, {0: "M0", 91: "M3", 183: "M6"}, names).fillna(-9), once
    )
    write_csv(frame, folder / "daten.csv", sep=";", decimal=",", encoding="cp1252")


def fir(people, visits, folder):
    own = named(
        people, id="Study ID", age="Age", expectation="Expected benefit", died="Day of death"
    )
    own["Treatment"] = coded(
        people.arm, ["physiotherapy", "advice", "gp"], ["Physio", "Advice", "GP"]
    )
    own["Sex"], own["Opioids"] = people.sex.str[0].str.upper(), people.narcotics.str[0]
    own["Education"] = coded(people.education, EDUCATION, ["School", "College", "University"])
    own["In paid work"] = coded(people.employment, WORK, "YYN")
    own["Off sick"] = coded(people.employment, WORK, ["N", "Y", ""])
    forms = beside(
        named(visits, id="Study ID", rmdq="Roland"),
        (named(visits, vas_average="Average pain", vas_worst="Worst pain") / 10).round(),
        named(visits, tsk="Tampa", csq_catastrophising="CSQ CAT", csq_coping="CSQ CSS")[
            visits.day == 0
        ],
        named(visits, **use("GP", "Physio", "Outpatient", "Nights"))[visits.day > 0].astype(object),
    )
    forms = with_gaps(forms, ["GP", "Physio"], 0.01, "NK")
    forms["EQ-5D state"] = visits[EQ5D] @ [10_000, 1000, 100, 10, 1]
    forms["Time point"] = [f"{day / 30.4:.0f} months" if day else "Baseline" for day in visits.day]
    forms.loc[40, "Average pain"] = 65
    with pd.ExcelWriter(folder / "fir.xlsx", engine="xlsxwriter") as book:
        own.to_excel(book, sheet_name="Patients", index=False)
        forms.to_excel(book, sheet_name="Outcomes", index=False)


def hazel(people, visits, folder):
    own = named(people, id="SUBJID", age="AGE", died="DTHDY").assign(
        TRT=coded(people.arm, ["graded_activity", "gp"], ["GA", "UC"]),
        MALE=coded(people.sex, ["female", "male"], [0, 1]),
        EMP=coded(people.employment, WORK),
        EDU=coded(people.education, EDUCATION),
        HEIGHT=(people.height / 2.54).round(1),
        WEIGHT=(people.weight / 0.45359237).round(),
    )
    weeks = {day: f"W{day // 7}" for day in DESIGNS["hazel"].days}
    visits = visits.assign(vas_average=visits.vas_average / 10)
    names = {"rmdq": "RDQ", "vas_average": "VAS", "eq5d": "EQ"}
    later = {day: code for day, code in weeks.items() if day}
    frame = beside(
        own,
        wide(people, visits, weeks, names, "{name}{visit}"),
        wide(people, visits, later, use("GP", "PT", "OP", "IP"), "{name}{visit}"),
        baseline(people, visits, bdi="BDI", tsk="TSK"),
    )
    pyreadstat.write_xport(frame, folder / "hazel.xpt", file_label="SIMULATED DATA")


def larch(people, visits, folder):
    own = people[["id", "age", "sex", "employment", "narcotics", "expectation"]]
    arms = DESIGNS["larch"].arms.split()
    own = own.assign(group=coded(people.arm, arms, ["ex", "adv", "sham_ex", "sham_adv"]))
    dass = named(visits, dass_depression="dass_d", dass_anxiety="dass_a")
    once = named(visits, prss_catastrophising="prss_cat", prss_coping="prss_cop")
    forms = beside(visits[["id", "rmdq", "psfs"]], dass, once[visits.day == 0])
    forms = forms.assign(week=visits.day // 7, nrs=(visits.vas_average / 10).round())
    own.merge(forms).rename(columns={"id": "subject"}).to_parquet(folder / "larch.parquet")


def maple(people, visits, folder):
    own = named(people, id="code").assign(
        patient=people.sex.str[0].str.upper() + people.age.astype(int).astype(str),
        rx=coded(people.arm, ["manual_therapy", "sham_electrotherapy"], ["SMT", "Placebo"]),
        job=people.employment.str[0],
        credibility=10 * people.expectation,
    )
    visits = visits.assign(pain=(visits.vas_average / 10).round())
    names = {"rmdq": "rm", "pain": "pain", "pcs": "pcs", "mcs": "mcs"}
    forms = wide(people, visits, {0: "pre", 56: "post", 183: "fu"}, names, "{visit}_{name}")
    frame = beside(own, forms, baseline(people, visits, albpsq_fear="pre_fear"))
    write_csv(frame, folder / "maple.tsv", sep="\t", na_rep="NA")


def oak(people, visits, folder):
    own = named(people, id="pid", age="age", expectation="belief", died="death_day").assign(
        female=coded(people.sex, ["male", "female"], [0, 1]),
        educ=coded(people.education, EDUCATION),
        work=coded(people.employment, WORK),
        opioid=coded(people.narcotics, ["No", "Yes"], [0, 1]),
    )
    names = {"cpg_disability": "cpgd", "bodily_pain": "bp"}
    names |= {name: name for name in ("odi", "pcs", "mcs", "eq5d")}
    codes = {0: "b", 91: "m3", 365: "m12"}
    frame = beside(own, wide(people, visits, codes, names))
    frame.to_stata(folder / "oak.dta", write_index=False, data_label=NOTICE)
    arms = named(people, id="Participant").assign(
        Allocation=coded(people.arm, ["acupuncture", "gp"], "AB")
    )
    write_csv(arms.sort_values(["Allocation", "Participant"]), folder / "allocation.csv")
    counts = named(visits, id="pid", **use("gp", "physio", "outpatient", "inpatient"))
    write_csv(
        counts.assign(period=visits.day.map(codes))[visits.day > 0], folder / "resource_use.csv"
    )


def pine(people, visits, folder):
    own = named(people, id="respnr", expectation="expect", died="overl_dag").assign(
        age_scr=people.age[people.index % 4 == 0],
        age_clin=people.age[people.index % 4 != 0],
        cond=coded(people.arm, DESIGNS["pine"].arms.split()),
        sexe=coded(people.sex, ["male", "female"]),
        opl=coded(people.education, EDUCATION),
        werk=coded(people.employment, WORK),
        opioid=coded(people.narcotics, ["No", "Yes"], [0, 1]),
    )
    codes = {day: f"T{number}" for number, day in enumerate(DESIGNS["pine"].days)}
    repeated = {"rmdq": "rdq", "vas_average": "vas", "eq5d": "eq", "bdi": "bdi"}
    forms = wide(people, visits, codes, repeated)
    names = {"tsk": "tsk", "csq_catastrophising": "cat", "csq_coping": "cop"}
    pyreadstat.write_sav(
        beside(own, forms.fillna(999), wide(people, visits, {0: "T0"}, names)),
        folder / "pine.sav",
        file_label=NOTICE,
        missing_ranges={name: [999] for name in forms},
        variable_value_labels={"sexe": {1: "Male", 2: "Female"}},
    )


def rowan(people, visits, folder):
    own = named(people, id="No.", age="Age (y)", previous_treatment="Treated before").assign(
        Group=coded(
            people.arm, DESIGNS["rowan"].arms.split(), ["Manipulation", "Exercises", "Detuned TENS"]
        ),
        Sex=people.sex.str.title(),
        BMI=(people.weight / (people.height / 100) ** 2).round(1),
        Work=coded(people.employment, WORK, ["At work", "Sick", "None"]),
        **{"Ethnic group": people.ethnicity.str.title()},
    )
    headings = {0: "Initial RMDQ", 84: "RMDQ at discharge", 182: "Final RMDQ"}
    names = {"vas_average": "VAS", "troublesomeness": "Bother", "mzdi": "Zung"}
    frame = beside(
        own,
        wide(people, visits, headings, {"rmdq": ""}, "{visit}"),
        wide(people, visits, {0: "entry", 84: "12w", 182: "26w"}, names, "{name} {visit}"),
        baseline(people, visits, mspq="MSPQ", bbq="BBQ"),
    )
    frame.loc[3, "BMI"] = 53.4  # unusual, and left as an open advisory query
    with pd.ExcelWriter(folder / "rowan.xlsx", engine="xlsxwriter") as book:
        frame.to_excel(book, sheet_name="Data", index=False, startrow=2)
        book.sheets["Data"].write(0, 0, NOTICE)


def willow(people, visits, folder):
    own = named(people, id="record", sex="gender", ethnicity="race", died="death_day")
    own = beside(own, people[["age", "education", "employment", "narcotics", "expectation"]])
    own["arm"] = coded(
        people.arm,
        DESIGNS["willow"].arms.split(),
        ["Acupuncture", "Simulated needling", "PT", "Usual"],
    )
    items = {f"hads_{item}": f"hads{item}" for item in range(1, 15)}
    own = beside(own, baseline(people, visits, fabq_physical="fabq_pa", **items))
    names = dict(zip(EQ5D, DIMENSIONS, strict=True))
    forms = named(
        visits, id="record", rmdq="roland", ffbhr="hannover", cpg_pain_3="pain_avg", **names
    )
    seen = visits.id.map(people.set_index("id").randomised) + pd.to_timedelta(visits.day, "D")
    forms["interview"] = seen.dt.strftime("%m/%d/%Y")
    write_csv(own.merge(forms[visits.day == 0]), folder / "baseline.csv")
    later = forms.assign(wave="wk" + (visits.day // 7).astype(str))[visits.day > 0]
    write_csv(pd.concat([later[:1], later]), folder / "followup.csv")


def write_all(folder, share=1.0):
    """Write each trial's files, for a `share` of its participants. Only our own are replaced."""
    marker = folder / "raw" / "SIMULATED.txt"
    if marker.parent.exists() and any(marker.parent.iterdir()) and not marker.exists():
        sys.exit(f"{marker.parent} may hold real data. Nothing was written.")
    marker.parent.mkdir(parents=True, exist_ok=True)
    marker.write_text(f"{NOTICE}.\n")
    for write in (alder, birch, cedar, elm, fir, hazel, larch, maple, oak, pine, rowan, willow):
        (own := marker.parent / write.__name__).mkdir(exist_ok=True)
        write(*simulate(write.__name__, share), own)


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
    write_all(target)
    print(f"Wrote {len(DESIGNS)} simulated trials to {target / 'raw'}")
