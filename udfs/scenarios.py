"""A few scenarios in place of a whole run."""

from dataclasses import dataclass
from typing import Annotated

from udfs.core.background import Run
from udfs.core.declaration import NoOptions, formula
from udfs.core.result import Result
from udfs.risk import BASE_HELP, VarOptions
from udfs.simulation import RUN_HELP
from udfs.valuation import FLOWS_HELP
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.risk.pca import principal_components, scenarios_from
from xladdin.engine.risk.scenarios import Scenarios
from xladdin.tables.curves import scenario_rows
from xladdin.tables.scalars import Within

CATEGORY = "Scenarios"
SCENARIOS_HELP = "Maturity, Base, optionally Mean, then one column of annual rates per scenario"


@dataclass(frozen=True)
class PcaOptions(VarOptions):
    components: Annotated[int, Within(1, 500), "Components kept; each gives two scenarios"] = 2


@formula(CATEGORY)
def ACT_PCA_SCENARIOS(
    run: Annotated[Run, RUN_HELP],
    curve: Annotated[Curve | None, BASE_HELP],
    options: PcaOptions,
) -> Result:
    """Stressed curves from a run: down and up for each principal component of discount factors."""
    changes = run.changes()
    base = curve or changes.base
    components = principal_components(changes, base, options.components, options.level)
    scenarios = scenarios_from(changes, base, components)
    kept = components.explained[: options.components]
    details = {f"PC{n} variance explained": share for n, share in enumerate(kept, 1)}
    rows = scenario_rows(scenarios, "synthetic" if run.synthetic else "")
    return Result(rows, {**details, "Variance explained": kept.sum()}, warnings=run.warnings)


@formula(CATEGORY)
def ACT_SCENARIO_LOSSES(
    cashflows: Annotated[CashFlows, FLOWS_HELP],
    scenarios: Annotated[Scenarios, SCENARIOS_HELP],
    options: NoOptions,
) -> Result:
    """The fall in value from the base curve to each scenario."""
    losses = _losses(cashflows, scenarios)
    return Result([("Scenario", "Loss"), *losses.items()], losses)


@formula(CATEGORY)
def ACT_SCENARIO_VAR(
    cashflows: Annotated[CashFlows, FLOWS_HELP],
    scenarios: Annotated[Scenarios, SCENARIOS_HELP],
    options: NoOptions,
) -> Result:
    """VaR from a few scenarios: the root of the sum of squares of each pair's worse loss.

    Columns whose names differ only in up and down are a pair, and any other stands alone. The loss
    under Mean is added outside the root. The result is never below zero.
    """
    return Result(scenarios.value_at_risk(cashflows), lambda: _losses(cashflows, scenarios))


def _losses(cashflows: CashFlows, scenarios: Scenarios) -> dict[str, float]:
    losses, mean_loss = scenarios.losses(cashflows.times, cashflows.net)
    mean = {"Mean": float(mean_loss)} if scenarios.mean else {}
    return {**mean, **dict(zip(scenarios.names, losses.tolist(), strict=True))}
