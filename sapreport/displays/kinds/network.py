"""The `network` diagram: treatments, joined where trials compare them."""

from itertools import combinations
from typing import Literal

from sapreport.analyses.by_trial import Links
from sapreport.displays.base import DisplayKind
from sapreport.displays.figures import Edge, Network, Node
from sapreport.displays.page import Page
from sapreport.displays.trial_rows import roster, trial_label
from sapreport.plan.check_trials import check_trial_variable
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Choice, Text
from sapreport.plan.registry import register


@register
class NetworkDiagram(DisplayKind):
    """The treatment network. Its nodes come from the plan, and its lines from the data."""

    kind: Literal["network"]
    trial: Text
    """The variable that names each participant's trial."""
    nodes: Choice | None = None
    """The arms or groups of arms, clockwise, with any new labels. The default is every arm."""
    edges: Literal["count", "names"] = "count"
    """Whether a line is labelled with the number of its trials or their names."""

    def check(self, check: Checker) -> None:
        arms = check.plan.arms
        check_trial_variable(check.at("trial"), self.trial)
        nodes = check.at("nodes").each_of(self.nodes, arms.nodes, "an arm or a group of arms")
        for first, second in combinations(nodes, 2):
            if set(arms.leaves(first)) & set(arms.leaves(second)):
                check.at("nodes").fail(f"'{first}' and '{second}' share an arm. Remove one.")

    def layout(self, page: Page) -> Network:
        arms = page.plan.arms
        labels = {n: label or arms.nodes[n] for n, label in (self.nodes or arms.levels).items()}
        page.need(links := Links(roster(page, self.trial), tuple(labels)))
        nodes = [
            Node(f"{label}\n{page.count(links.key(node))}", page.value(links.key(node), "n"))
            for node, label in labels.items()
        ]
        edges = [
            Edge(one, other, self._label(page, links, first, second), trials)
            for (one, first), (other, second) in combinations(enumerate(labels), 2)
            if (trials := page.value(links.key(first, second), "n_trials"))
        ]
        what = "their number" if self.edges == "count" else "their names"
        page.note(
            "The area of a circle is proportional to its number of participants (n). A line joins "
            "two treatments that were compared in the same trials: it is wider for more trials, "
            f"and is labelled with {what}. A trial of three or more of the treatments is on "
            "several lines."
        )
        if page.results is None:
            page.note("The lines will come from the data.")
        return Network(tuple(nodes), tuple(edges))

    def _label(self, page: Page, links: Links, *pair: str) -> str:
        if self.edges == "count" or page.results is None:
            return page.cell("{n_trials}", links.key(*pair)).text
        trials = [
            t
            for t in links.roster.arms(page.results)
            if page.result(links.key(*pair, trial=t), "n")
        ]
        return ", ".join(trial_label(page, self.trial, trial) for trial in trials)
