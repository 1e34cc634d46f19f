import inspect
import re
import runpy
import shutil

import pytest
import typer.main

import sapreport
from sapreport import analyse
from sapreport.cli import app
from sapreport.displays.journal import Journal
from sapreport.loading import register_built_in
from sapreport.plan.instruments import catalogue_names, with_catalogue
from sapreport.plan.registry import SHARED
from sapreport.plan.schema import Plan
from sapreport.plan.source import read_yaml
from sapreport.repository.mapping import Mapping
from sapreport.repository.queries import Resolutions
from sapreport.repository.settings import Settings
from tests.references import ROOT
from tests.trials import grid

DOCS, REPORTS = ROOT / "docs", ROOT / "reports"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md")), *sorted(REPORTS.glob("*/README.md"))]
TUTORIAL = REPORTS / "indomethacin"
REFERENCE = runpy.run_path(str(DOCS / "make_reference.py"))
COMMANDS = {n: c for n, c in typer.main.get_command(app).commands.items() if not c.hidden}
LEAST_PLAN = {
    "format": "1",
    "trial": {"title": "Trial"},
    "data": {"participants": {"file": "data.csv"}},
    "arms": {"levels": ["a", "b"]},
}
OTHER_FILES = {
    "extends": Journal,
    "classes": Settings,
    "tables": Mapping,
    "resolutions": Resolutions,
}


def page(name):
    return (DOCS / name).read_text("utf-8")


def examples(path):
    return re.findall(r"```yaml\n(.*?)```", path.read_text("utf-8"), re.S)


def short(path):
    return path.relative_to(ROOT).as_posix()


def anchors(text):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text, flags=re.S), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def flags(command):
    """Of a switch that is on by default, the flag that turns it off."""
    own = (each.secondary_opts if each.default is True else each.opts for each in command.params)
    return [flag for each in own for flag in each if flag.startswith("--")]


def test_the_plan_reference_is_the_schemas():
    assert page("reference.md") == REFERENCE["reference"](), "run docs/make_reference.py"


def test_the_reference_leads_to_every_key_of_every_method_and_kind():
    text = REFERENCE["reference"]()
    assert len(set(anchors(text))) == len(anchors(text))
    sections = {anchors("#" + each)[0]: each for each in re.split(r"\n##(?=# )", text)[1:]}
    for key in ("method", "kind"):
        for name, entry in SHARED.named(key).items():
            own = sections[f"{key}-{name}"]
            shared = re.findall(r"\]\(#(.*?)\)", own.splitlines()[2])
            found = {}
            for section in reversed([own, *(sections[each] for each in shared)]):
                found |= {m[1]: m[0] for m in re.finditer(r"^\| `(\w+)` \|.*", section, re.M)}
            assert found == REFERENCE["rows"](entry), name


def test_every_key_has_a_meaning():
    for model in REFERENCE["models"]():
        assert all(field.description for field in REFERENCE["fields"](model).values()), model


def test_the_readmes_plan_runs_on_the_real_data(tmp_path, blues_data):
    [plan] = examples(ROOT / "README.md")
    (tmp_path / "plan.yml").write_text(plan, "utf-8")
    assert analyse(tmp_path, "final", data=blues_data).text("primary.bdi.n") == "97"


def test_the_tutorial_gives_the_examples_plan_and_its_results(tmp_path):
    *parts, repeated = examples(DOCS / "tutorial.md")
    assert "".join(parts) == (TUTORIAL / "plan.yml").read_text("utf-8")
    for name in ("plan.yml", "make_data.py"):
        shutil.copy(TUTORIAL / name, tmp_path)
    runpy.run_path(str(tmp_path / "make_data.py"))
    run = analyse(tmp_path, "final")
    assert not run.warnings
    [table] = (each for each in run._prepared.report.displays if each.label == "Table 2")
    assert f"| {' | '.join(grid(table)[0])} |" in page("tutorial.md")
    value = {(r.analysis, r.variable, r.statistic): r.value for r in run.results.itertuples()}
    in_r = {  # prop.test, glm with predict, and anova of two glms
        ("primary", "", "ci_low"): -13.117739,
        ("primary", "", "ci_high"): -2.453397,
        ("adjusted", "", "estimate"): -8.224125,
        ("subgroup", "sex", "p_interaction"): 0.5221953,
    }
    for key, expected in in_r.items():
        assert value[key] == pytest.approx(expected, rel=1e-6)
    (tmp_path / "plan.yml").write_text(parts[0] + repeated, "utf-8")
    assert analyse(tmp_path).text("any_pain.any_pain.w12.estimate") == "XX"


@pytest.mark.parametrize("path", [each for each in PAGES if examples(each)], ids=short)
def test_yaml_examples_have_valid_keys_and_values(path, tmp_path):
    """Most are parts of a plan, so the names that they take from other parts are not checked."""
    register_built_in()
    for example in examples(path):
        (tmp_path / "example.yml").write_text(example, "utf-8")
        source = read_yaml(tmp_path / "example.yml")
        assert not source.problems
        content = source.content
        if all(key.startswith(("tbl-", "fig-")) for key in content):
            content = {"displays": content}
        model = next((OTHER_FILES[key] for key in content if key in OTHER_FILES), Plan)
        if model is Plan:
            content = LEAST_PLAN | content | {"data": LEAST_PLAN["data"] | content.get("data", {})}
        if model in (Plan, Settings):
            own = content.get("instruments", {})
            content["instruments"] = with_catalogue(own, content.get("questionnaires"))
        model.model_validate(content, context=SHARED)


def test_the_manual_lists_the_whole_catalogue():
    listed = re.findall(r"^\| `(\w+)` \|", page("instruments.md"), re.M)
    assert tuple(listed) == catalogue_names()
    assert f"[{len(listed)} instruments]" in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.parametrize(("key", "name"), [("method", "overview.md"), ("kind", "displays.md")])
def test_every_method_and_kind_is_in_its_overview(key, name):
    register_built_in()
    first_cells = " ".join(re.findall(r"^\| (.*?) \|", page(name), re.M))
    assert [each for each in SHARED.named(key) if f"`{each}`" not in first_cells] == []


def test_the_commands_are_the_command_lines():
    text = page("commands.md")
    assert set(re.findall(r"^\| `sapreport (\w+)", text, re.M)) == set(COMMANDS)
    assert set(re.findall(r"^\| `(--[\w-]+)", text, re.M)) == set(flags(COMMANDS["build"]))
    for name in COMMANDS["repository"].commands:
        assert f"| `{name} DIR" in page("repository.md")


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - {"build"}))
def test_each_option_is_in_its_commands_row_or_a_page_that_it_links(name):
    [row] = re.findall(rf"^\| `sapreport {name}\b.*", page("commands.md"), re.M)
    text = row + "".join(page(each) for each in re.findall(r"\]\(([\w-]+\.md)", row))
    commands = getattr(COMMANDS[name], "commands", {name: COMMANDS[name]}).values()
    assert [f for each in commands for f in flags(each) if not re.search(rf"{f}\b", text)] == []


def test_the_python_page_has_the_whole_api():
    text = page("python.md")
    names = [*sapreport.__all__, *inspect.signature(sapreport.build).parameters]
    assert [name for name in names if not re.search(rf"[`(]{name}\b|, {name}=", text)] == []
    both = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|(.*)\| Both \|", text, re.M)))
    assert {"plan", "mode", *both} == set(inspect.signature(analyse).parameters)


def test_the_index_links_every_page_and_example():
    linked = {(DOCS / each).resolve() for each in re.findall(r"\]\(([^)#]+)", page("README.md"))}
    assert [short(p) for p in PAGES[1:] if p.resolve() not in linked] == ["docs/README.md"]


@pytest.mark.parametrize("name", ["memphis", "actissist", "ibd-boost", "baseline-correlation"])
def test_a_source_documents_map_has_the_plans_displays_and_numbers(name):
    text = (REPORTS / name / "README.md").read_text("utf-8")
    labels = {d.id: d.label for d in analyse(REPORTS / name)._prepared.report.displays}
    assert "## Not covered" in text
    for keys, outputs in re.findall(r"^\|.*\|(.*)\|(.*)\|$", text, re.M):
        cited = set()
        for series, numbers in re.findall(r"(Table|Figure)s? ([^;TF]*)", outputs):
            cited |= {f"{series} {n}" for n in re.findall(r"[SP]?\d[\d.]*[a-z]?", numbers)}
        assert cited <= set(labels.values())
        for display in re.findall(r"`((?:tbl|fig)-[\w-]+)`", keys):
            assert labels[display] in cited or " to " in outputs, display


@pytest.mark.parametrize("path", PAGES, ids=short)
def test_links_lead_somewhere(path):
    text = re.sub(r"```.*?```|`[^`]*`", "", path.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            assert anchor in anchors(target.read_text("utf-8")), f"{name}#{anchor}"
