"""What a run of the inflation models is asked, and what it stores."""

import datetime as dt
from dataclasses import dataclass
from enum import StrEnum

from xladdin.engine.arrays import Floats
from xladdin.engine.history import Series

MODEL_FORMS = {
    "M1": "AR(1)",
    "M2": "ARMA(2,2)",
    "M3": "ARFIMA(0,d,0)",
    "M4": "ARFIMA(p,d,q)",
    "M5": "Long memory with mean shifts",
    "M6": "STAR(1)",
    "M7": "STAR(p)",
    "M8": "ARCH(1)",
    "M9": "ARCH(K)",
    "M10": "GARCH(1,1)",
    "M11": "AR(1)-ARCH(1)",
    "M12": "AR(1)-ARCH(K)",
    "M13": "ARMA(1,1)-GARCH(1,1)",
    "M14": "GJR-ARCH(1)",
    "M15": "GJR-GARCH(1,1)",
}
MOST_BREAKS = 5
BANDWIDTH = 0.65
"""Local Whittle uses the lowest T^BANDWIDTH frequencies."""


class Transition(StrEnum):
    AUTO = "auto"
    SMOOTH = "smooth"
    THRESHOLD = "threshold"


class Residuals(StrEnum):
    NORMAL = "normal"
    RESAMPLED = "resampled"


@dataclass(frozen=True)
class Orders:
    """The choices that the models leave open. None leaves one to an information criterion."""

    max_order: int = 2
    breaks: int | None = None
    star_lags: int | None = None
    transition: Transition = Transition.AUTO
    arch_lags: int = 4
    bandwidth: float = BANDWIDTH


@dataclass(frozen=True)
class InflationRequest:
    inflation: Series
    models: tuple[str, ...]
    horizon: int
    paths: int
    seed: int
    orders: Orders = Orders()
    residuals: Residuals = Residuals.NORMAL
    """Which of the two simulations the run's tables show."""
    filtered: bool = False
    """Resample standardised residuals through the volatility equation, not the residuals."""


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float


@dataclass(frozen=True, eq=False)
class ModelOutcome:
    """One model's mean inflation over the last year of each path; None if it failed."""

    name: str
    form: str
    normal: Floats | None = None
    resampled: Floats | None = None
    parameters: tuple[Parameter, ...] = ()
    explosive: bool = False
    note: str = ""
    """The cause of a failure or of the flag, and anything else to know about the fit."""

    @property
    def status(self) -> str:
        return "failed" if self.normal is None else "explosive" if self.explosive else "ok"

    def sample(self, residuals: Residuals) -> Floats | None:
        return self.normal if residuals is Residuals.NORMAL else self.resampled


@dataclass(frozen=True, eq=False)
class InflationRun:
    models: tuple[ModelOutcome, ...]
    empirical: Floats
    """The benchmark without dynamics: the observed changes, resampled."""
    request: InflationRequest
    last_date: dt.date
    """The period in which the horizon ends."""
