"""A partially nested trial, with variables, a log and a log's column that give the arm away."""

import random

PLAN = {
    "data": """{participants: {file: data.csv}, app: {file: app.csv, time: none, arms: zap},
        harms: {file: harms.csv, time: none, columns: {serious: {levels: [No, Yes]},
            related: {levels: [No, Yes], reveals_arm: true}}}}""",
    "arms": "{levels: {zap: Zapping, ctl: Waiting}}",
    "variables": """{age: Age, coach: {type: text, arms: zap}, sessions: Sessions,
        adhered: {when: sessions > 3, arms: zap}, logins: {events: app}}""",
    "analyses": """{
        main: {method: mmrm, outcomes: y, adjust: baseline, cluster: coach, df: normal,
            covariance_by_arm: true},
        plain: {method: ancova, outcomes: y, contrasts: ctl vs zap},
        iv: {method: cace, outcomes: y, visit: v1, complied: adhered},
        mi: {method: imputation, analysis: plain, imputations: 3, cycles: 2,
            scenarios: {mar: {}, all: {worse: 0.5}, one: {delta: {zap: 3}}}}}""",
    "displays": """{
        fig-flow: {kind: consort, title: Flow, not_received: {variable: adhered, levels: No}},
        tbl-use: {kind: summary, title: Use, arms: zap, rows: [adhered, logins]},
        tbl-all: {kind: summary, title: All, arms: {ctl: Waiting list, zap: Zapped},
            rows: [age, logins], notes: [Ages are in years. Zapping began late.]},
        tbl-main: {kind: effects, title: Effects, analysis: main},
        fig-tip: {kind: tipping, title: Tip, analysis: mi, visit: v2},
        tbl-more: {kind: estimates, title: More, rows: [plain, iv, mi]},
        tbl-harms: {kind: harms, title: Harms, table: harms,
            rows: {label: Serious, where: serious, rows: {label: Related, where: related}}},
        fig-means: {kind: means, title: Means, outcome: y}}""",
}


def write_files(trial, arms=("zap", "ctl") * 20, by_arm=False):
    """The outcomes do not depend on `arms`. All else that could does, even the rows' order."""
    draw, rows, logins, harms = random.Random(1), [], [], []
    for id_, arm in enumerate(arms, 1):
        level, is_zapped = draw.gauss(25, 4), arm == "zap"
        ys = [f"{level + draw.gauss(0, 3):.1f}" for _ in range(3)]
        tied = [f"c{id_ % 5}", id_ % 7 + 1] if is_zapped else ["", ""]
        rows.append([id_, arm, 20 + id_, *tied, *ys[:2], ys[2] * bool(id_ % 9)])
        logins += [[id_]] * (id_ % 3) * is_zapped
        harms += [[id_, "Yes" if id_ % 8 else "No", "Yes" if is_zapped else "No"]] * (id_ % 4 < 2)
    for name, header, lines in (
        ("data", "id,arm,age,coach,sessions,y_v0,y_v1,y_v2", rows),
        ("app", "id", logins),
        ("harms", "id,serious,related", harms),
    ):
        lines = sorted(lines, key=lambda row: arms[row[0] - 1]) if by_arm else lines
        trial.write(f"{name}.csv", "\n".join([header, *(",".join(map(str, r)) for r in lines), ""]))
