"""The base of the methods that build on one of the plan's other analyses."""

from typing import ClassVar, Self

from pydantic import PrivateAttr

from sapreport.analyses.base import Method
from sapreport.analyses.linear import LinearMethod
from sapreport.errors import listed
from sapreport.plan.checker import Checker
from sapreport.plan.fields import Many, Text
from sapreport.plan.schema import Plan
from sapreport.results import Key

_INHERITED = ("outcomes", "visits", "population", "contrasts", "alpha", "alpha_at", "confidence")


class Extension(Method):
    """A method that refits another analysis's model, and takes from it what it does not set."""

    parents: ClassVar[tuple[str, ...]] = ("ancova", "mmrm")
    """The methods that it can build on."""

    analysis: Text
    """The analysis whose model it refits: `ancova` or `mmrm`, or for `subgroups` a binary one."""
    outcomes: Many[str] = ()
    """Which of that analysis's outcomes. The default is all."""
    visits: Many[str] = ()
    """The visits at which to give effects. The model keeps all of that analysis's visits."""
    population: str | None = None
    """Who is analysed, in place of that analysis's population."""

    _parent: Method | None = PrivateAttr(None)

    def _declared(self, plan: Plan) -> Method | None:
        parent = plan.analyses.get(self.analysis)
        return parent if isinstance(parent, Method) and parent.method in self.parents else None

    def resolved(self, plan: Plan) -> Self:
        parent = self._declared(plan)
        given = {key for key in self.model_fields_set if getattr(self, key) not in ((), None)}
        given |= {"alpha_at"} if "alpha" in given else set()
        inherited = {key: getattr(parent, key) for key in _INHERITED if parent and key not in given}
        resolved = self.model_copy(update=inherited)
        resolved._parent = parent
        return resolved

    def source(self, plan: Plan) -> Method:
        """That analysis, with this one's outcomes, population, comparisons and confidence level."""
        parent, own = self._declared(plan), self.resolved(plan)
        assert parent
        keys = ("outcomes", "population", "contrasts", "confidence")
        changes = {key: getattr(own, key) for key in keys}
        if isinstance(parent, LinearMethod):
            changes["transform"] = {o: t for o, t in parent.transform.items() if o in own.outcomes}
        return parent.model_copy(update=changes)

    def parent(self, plan: Plan) -> LinearMethod:
        """The `source`, where it is known to be linear."""
        source = self.source(plan)
        assert isinstance(source, LinearMethod)
        return source

    def visits_of(self, plan: Plan, outcome: str) -> tuple[str, ...]:
        parent = self._declared(plan)
        modelled = parent.visits_of(plan, outcome) if parent else ()
        return tuple(visit for visit in super().visits_of(plan, outcome) if visit in modelled)

    def effect_label(self) -> str:
        return self._parent.effect_label() if self._parent else super().effect_label()

    def decimals_of(self, key: Key, statistic: str) -> int | None:
        return self._parent.decimals_of(key, statistic) if self._parent else None

    def check(self, check: Checker) -> None:
        """Check the options that all extensions share. Go on only if `check.is_clean`."""
        plan, here = check.plan, check.at("analysis")
        if not here.one_of(self.analysis, plan.analyses, "an analysis"):
            return
        parent = self._declared(plan)
        if parent is None:
            methods = listed((f"`{method}`" for method in self.parents), "or")
            here.fail(f"'{self.analysis}' is not an {methods} analysis. Name one that is.")
            return
        parent.check(own := Checker(plan))
        if not own.is_clean:
            here.fail(f"'{self.analysis}' has a mistake of its own. Correct that first.")
            return
        noun = f"an outcome of '{self.analysis}'"
        check.at("outcomes").each_of(self.outcomes, parent.outcomes, noun)
        if check.is_clean:
            Method.check(self.resolved(plan), check)
