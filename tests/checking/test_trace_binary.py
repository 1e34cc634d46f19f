def test_a_ratio_beside_a_difference_is_not_called_a_subtraction(trial, run):
    plan = trial.save(
        outcomes="{y: , high: {when: y > 20}}",
        analyses="{m: {method: risk_difference, outcomes: high}}",
        displays='{it: {kind: effects, title: It, analysis: m, effect_cells: {Ratio: "{rr}"}}}',
    )
    said = run("trace", plan, "it", "--mode", "final", "--row", "month 1", "--column", "ratio")
    assert "for a ratio Active over Control" in said[1]
