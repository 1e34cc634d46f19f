import pytest

from sapreport import SapreportError, load_plan
from sapreport.resources import TEMPLATES

TEXT = (TEMPLATES / "plan.yml").read_text("utf-8").replace("My trial", "Café – l’essai")
SAME = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 without a mark": TEXT.encode("utf-16-be"),
    "Windows-1252 and CRLF": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "a pasted byte": TEXT.encode().replace("’".encode(), b"\x92"),
    "non-breaking spaces": TEXT.replace("  ", "\u00a0\u00a0").replace(": ", ":\u00a0").encode(),
}
REFUSED = {
    "Indent with spaces, not tabs": TEXT.replace("\n  ", "\n\t"),
    "variables.age.missing: Use straight quotes": TEXT.replace(
        "range: [18, 100]", "missing: [“9”]"
    ),
    "not the curly ones": TEXT.replace("better: lower", "better: ‘lower’"),
    "has a non-breaking space": TEXT + "populations: {old: age\u00a0> 60}",
    "is over the limit of 1 MB": TEXT + "#" * 2**20,
    "over 40 levels deep, the limit": TEXT + "plugins: " + "[" * 5000,
    "is over 40 levels deep. Look": TEXT + "plugins: &a [*a]",
    "over 200,000 values": "a0: &a0 {k: v}\n"
    + "".join(f"a{n + 1}: &a{n + 1} {{{f'<<: *a{n}, ' * 9}}}\n" for n in range(12)),
}


def loaded(trial, content):
    (trial.folder / "plan.yml").write_bytes(content)
    return load_plan(trial.folder).model_dump()


@pytest.mark.parametrize("form", SAME)
def test_a_plan_saved_by_another_editor_is_the_same(trial, form):
    assert loaded(trial, SAME[form]) == loaded(trial, TEXT.encode())


@pytest.mark.parametrize("message", REFUSED)
def test_or_is_refused_clearly(trial, message):
    with pytest.raises(SapreportError) as caught:
        loaded(trial, REFUSED[message].encode())
    assert message in str(caught.value)


def test_another_code_page_is_refused(trial):
    with pytest.raises(SapreportError, match="Save it as UTF-8"):
        loaded(trial, TEXT.replace("Café – l’essai", "Испытание").encode("cp1251"))
