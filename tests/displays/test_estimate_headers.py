import pytest

from tests.trials import header


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("risk_difference, adjust: age", "Risk difference, percentage points (95% CI)"),
        ("risk_ratio", "Estimate (95% CI)"),
    ],
)
def test_adjusted_and_unadjusted_rows_keep_the_measure_that_they_share(trial, second, expected):
    table = trial.display(
        "kind: estimates, rows: [first, second]",
        "shell",
        outcomes="{y: {levels: [Yes, No], visits: v1}}",
        analyses="{first: {outcomes: y, method: risk_difference}, "
        f"second: {{outcomes: y, method: {second}}}}}",
    )
    assert expected in header(table)[-1]
