"""Each job: its data, sapreport's side of it, and how its answers are set against the peer's.

What is timed starts from a data frame, as in R, so it includes making the design matrix.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import docx
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from benchmarks import data
from sapreport.analyses.methods.mmrm import repeated_design
from sapreport.displays.report import Display, Report
from sapreport.displays.table import Cell, Row, Table
from sapreport.modes import Mode
from sapreport.plan.operations import Array
from sapreport.stats.imputation import Variable, impute
from sapreport.stats.mediation import PATHS, fit_mediation
from sapreport.stats.mixed import RandomEffects, fit_mixed
from sapreport.writers.word import write_tables

Answers = dict[str, Array]
CLUSTERS = (4, 7, 9, 12, 14, 16, 18, 20, 22, 25, 27, 30, 33, 38, 43, 52)
RESAMPLES, SETS, CYCLES = 1000, 25, 10
# R's optimisers stop sooner than ours, so they set how closely the answers can agree.
CLOSE = 2e-3
CHANCE = 4


class Gap(NamedTuple):
    """The largest difference in one kind of answer, and the most that counts as agreement."""

    what: str
    size: float
    limit: float

    @classmethod
    def between(cls, what: str, ours: ArrayLike, peer: ArrayLike, unit: ArrayLike = 1) -> "Gap":
        return cls(what, float(np.abs(np.subtract(ours, peer) / unit).max()), CLOSE)


@dataclass
class Job(ABC):
    """A job of some `size`, which is to be `target` times faster than an R package."""

    size: int
    target: int
    peer: ClassVar[str]

    @property
    @abstractmethod
    def title(self) -> str:
        """What the job is."""

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The data."""
        return data.trial(self.size, 2, seed=1)

    def write(self, folder: Path) -> None:
        """Write what the peer reads."""
        self.frame.to_csv(folder / "data.csv", index=False)

    def before(self, number: int) -> None:  # noqa: B027
        """Get ready for a run, off the clock. Run 0 is the one whose answers are compared."""

    @abstractmethod
    def run(self, folder: Path) -> Any:
        """Do the job."""

    @abstractmethod
    def gaps(self, ours: Any, peer: Answers, folder: Path) -> Iterator[Gap]:
        """How far what `run` gave is from the peer's answers."""

    def covariates(self) -> Array:
        """The columns for the baselines, age, gender and diagnosis."""
        frame, diagnosis = self.frame, self.frame["diagnosis"].to_numpy()
        numbers = [
            frame[name] for name in frame.columns if name.startswith(("base", "age", "male"))
        ]
        return np.column_stack([*numbers, *(diagnosis == each for each in data.DIAGNOSES[1:])])

    def outcomes(self) -> Array:
        """The outcome, with a column for each visit."""
        return np.column_stack([self.frame[name] for name in self.frame.columns if name[0] == "y"])


@dataclass
class Mmrm(Job):
    visits: int = 2
    peer = "nlme"

    @property
    def title(self) -> str:
        return f"MMRM with Satterthwaite contrasts, {self.size} × {self.visits} visits"

    @cached_property
    def frame(self) -> pd.DataFrame:
        return data.trial(self.size, self.visits, seed=self.visits)

    def options(self) -> dict[str, Any]:
        """What the model has besides one unstructured covariance."""
        return {}

    def run(self, folder: Path) -> Any:
        treated = self.frame["treated"].to_numpy()
        arms = np.column_stack([treated, 1 - treated])
        design = repeated_design(arms, self.visits, self.covariates())
        fit = fit_mixed(self.outcomes(), design, **self.options())
        terms = np.eye(design.shape[2])
        return fit, [fit.contrast(terms[2 * at] - terms[2 * at + 1]) for at in range(self.visits)]

    def gaps(self, ours: Any, peer: Answers, folder: Path) -> Iterator[Gap]:
        fit, effects = ours
        se = [each.se for each in effects]
        yield Gap.between("effects, in SEs", [e.estimate for e in effects], peer["estimate"], se)
        yield Gap.between("log-likelihood", fit.loglik, peer["loglik"])
        if "se" in peer:
            yield Gap.between("SEs, relative", se, peer["se"], se)
        if "cluster_sd" in peer:
            sd = np.sqrt(fit.random_covariance[0, 0])
            yield Gap.between("cluster SD, relative", sd, peer["cluster_sd"], sd)


class Nested(Mmrm):
    peer = "glmmTMB"

    @property
    def title(self) -> str:
        return f"Partially nested model with df, {self.size} × {self.visits} visits"

    @cached_property
    def frame(self) -> pd.DataFrame:
        return data.trial(self.size, self.visits, seed=3, clusters=CLUSTERS)

    def options(self) -> dict[str, Any]:
        random = RandomEffects(self.frame["cluster"], np.ones((self.size, self.visits, 1)))
        return {"groups": self.frame["treated"], "random": random}


class Mediation(Job):
    peer = "lavaan"
    compared: ClassVar[int] = 3
    """How many of our resamples lavaan also fits."""

    @property
    def title(self) -> str:
        return f"Mediation, {RESAMPLES} resamples, n = {self.size}"

    @cached_property
    def frame(self) -> pd.DataFrame:
        return data.mediated(self.size, seed=4)

    def write(self, folder: Path) -> None:
        super().write(folder)
        generators = (np.random.default_rng([1, number]) for number in range(self.compared))
        rows = np.column_stack([each.integers(self.size, size=self.size) for each in generators])
        pd.DataFrame(rows).to_csv(folder / "resamples.csv", index=False)

    def run(self, folder: Path) -> Any:
        design = np.column_stack([self.frame["treated"], np.ones(self.size), self.covariates()])
        fit = fit_mediation(self.frame["y1"], self.frame["y2"], design)
        weights = np.eye(design.shape[1])[0]
        draws = fit.resample([weights], 1, range(RESAMPLES))[0]
        return fit.paths(weights), draws, np.percentile(draws, [2.5, 97.5], axis=0)

    def gaps(self, ours: Any, peer: Answers, folder: Path) -> Iterator[Gap]:
        paths, draws, _ = ours
        estimates, se = np.array([(paths[path].estimate, paths[path].se) for path in PATHS]).T
        theirs = peer["resampled"].reshape(self.compared, -1)
        yield Gap.between("paths, in SEs", estimates, peer["estimate"], se)
        yield Gap.between("SEs, relative", se, peer["se"], se)
        yield Gap.between("resampled paths, in SEs", draws[: self.compared], theirs, se)


class Imputation(Job):
    peer = "mice"

    @property
    def title(self) -> str:
        return f"Chained imputation, m = {SETS}, {CYCLES} cycles, n = {self.size}"

    def run(self, folder: Path) -> Any:
        predictors = np.column_stack([self.frame["treated"], self.covariates()])
        streams = [np.random.default_rng([1, number]) for number in range(SETS)]
        return impute([Variable(each) for each in self.outcomes().T], predictors, streams, CYCLES)

    def gaps(self, ours: Any, peer: Answers, folder: Path) -> Iterator[Gap]:
        files = (folder / f"set-{number + 1}.csv" for number in range(SETS))
        theirs = np.array([pd.read_csv(file)[["y1", "y2"]] for file in files])
        first, second = (np.array([*map(self._summaries, sets)]) for sets in (ours, theirs))
        error = np.sqrt((first.var(axis=0, ddof=1) + second.var(axis=0, ddof=1)) / SETS)
        what = "effects, means, SDs and correlation, in Monte Carlo errors"
        yield Gap.between(what, first.mean(0), second.mean(0), error)._replace(limit=CHANCE)

    def _summaries(self, y: Array) -> list[float]:
        design = np.column_stack([self.frame["treated"], np.ones(self.size), self.covariates()])
        effects = np.linalg.lstsq(design, y)[0][0]
        return [*effects, *y.mean(axis=0), *y.std(axis=0), np.corrcoef(y.T)[0, 1]]


class WordTable(Job):
    peer = "flextable"

    @property
    def title(self) -> str:
        return f"A Word table, {self.size} × 7"

    @cached_property
    def frame(self) -> pd.DataFrame:
        return data.table(self.size, seed=0)

    def before(self, number: int) -> None:
        """Each run has new text, because the writer remembers what it has measured and written."""
        self.frame = data.table(self.size, seed=number)

    def run(self, folder: Path) -> Any:
        stub, *header = map(Cell, self.frame.columns)
        lines = self.frame.to_numpy().tolist()
        rows = tuple(Row(Cell(label), tuple(map(Cell, texts))) for label, *texts in lines)
        display = Display("tbl-measures", "1", "Measures", Table(stub, (tuple(header),), rows))
        write_tables(Report("Trial", Mode.FINAL, (display,)), [display], folder / "ours.docx")
        return (folder / "ours.docx").read_bytes()

    def gaps(self, ours: Any, peer: Answers, folder: Path) -> Iterator[Gap]:
        (folder / "ours.docx").write_bytes(ours)
        pairs = zip(_texts(folder / "ours.docx"), _texts(folder / "peer.docx"), strict=True)
        yield Gap("cells that differ", sum(first != second for first, second in pairs), 0)


def _texts(file: Path) -> list[list[str]]:
    rows = docx.Document(str(file)).tables[0].rows
    return [cell.text.split() for row in rows for cell in row.cells]


def full_size() -> dict[str, Job]:
    """The jobs, by the names that ``--only`` takes."""
    return {
        "mmrm": Mmrm(740, target=10),
        "mmrm-large": Mmrm(1000, target=150, visits=6),
        "nested": Nested(740, target=20),
        "mediation": Mediation(520, target=100),
        "imputation": Imputation(260, target=10),
        "table": WordTable(80, target=20),
    }
