"""The standard formula's interest-rate scenarios, and the capital for them."""

import contextlib
import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

import numpy as np

from udfs.core.declaration import formula
from udfs.core.result import AnyRows, Details, Result
from udfs.risk_free_curves import (
    Adjustment,
    Alpha,
    Decimals,
    ExtrapolationOptions,
    Liquid,
    extrapolation_details,
)
from xladdin.engine.cashflows import CashFlows
from xladdin.engine.curves.curve import Curve
from xladdin.engine.curves.rounding import rounded
from xladdin.engine.curves.smith_wilson import EURO_LLP, usual_convergence_point
from xladdin.engine.solvency import stress
from xladdin.engine.solvency.interest import Revaluation, charge_over, revalue
from xladdin.engine.solvency.regimes import Regime
from xladdin.engine.solvency.stress import Direction, StressedCurves, StressSettings
from xladdin.errors import InputError, blame, suggest
from xladdin.tables import scalars, solvency
from xladdin.tables.cells import Cell, Rows, key_of
from xladdin.tables.currencies import (
    UNNAMED,
    ByCurrency,
    read_curves_by_currency,
    read_flows_by_currency,
    read_settings_by_currency,
)
from xladdin.tables.curves import rate_rows
from xladdin.tables.options import options_of
from xladdin.tables.scalars import Parse, Rate, Tenor, Within
from xladdin.tables.writing import columns, corner

CATEGORY = "Solvency II"
REGIME_HELP = "2016, eiopa-2020, 2027 or a valuation date"
RegimeArgument: TypeAlias = Annotated[Regime, Parse(solvency.regime, takes_dates=True)]

_BASIC_HELP = "Basic risk-free curve, without volatility adjustment"
_VA_CURVE_HELP = "The curve with volatility adjustment, in place of the option va"
_EXCHANGE_RATE = ("exchangerate", "fxrate", "fx")
_NOTABLE_GAP = 1e-4


def regime_details(regime: Regime, articles: str = "") -> Details:
    """For the audit trail. `articles` is the source of the part that was used."""
    dated = {"Regime chosen by date": regime.valuation_date} if regime.valuation_date else {}
    rules = {"Rules": articles} if articles else {}
    return {"Regime": regime.name, **dated, "Source": regime.source, **rules}


@dataclass(frozen=True)
class StressOptions(ExtrapolationOptions):
    ufr: Annotated[Rate | None, "Ultimate forward rate; needed for 2027, and with va"] = None
    va: Annotated[Adjustment, "Volatility adjustment, such as 20bp"] = 0.0
    llp: Annotated[Liquid | None, "Before 2027, with va: last liquid point; else the euro's 20"] = (
        None
    )
    convergence: Annotated[Tenor | None, "Before 2027, with va: years from llp to converge"] = None
    llfr_from: Annotated[
        Tenor | None, "2027: start of the stressed LLFR's first forward; else the tenor before fsp"
    ] = None
    stress_alpha: Annotated[Alpha | None, "2027: alpha under stress, if not the base's"] = None
    floor_at: Annotated[
        Literal["end", "llfr"] | None, "2027: floor at the end (default), or before the LLFR too"
    ] = None
    short_floor: Annotated[bool | None, "Whether the floor holds below one year (default)"] = None
    stressed_va: Annotated[
        Literal["extrapolated", "added-back"] | None,
        "2027: the VA is extrapolated with the stressed curve (default), or added back",
    ] = None
    base: Annotated[
        Literal["extrapolated", "given"] | None,
        "2027: the unstressed curve is extrapolated by these rules (default), or used as given",
    ] = None
    round: Annotated[Decimals | None, "Decimals to round the rates to; EIOPA publishes 5"] = None

    def settings(self, curve: Curve, regime: Regime) -> StressSettings:
        rule = None
        if self.ufr is not None and regime.interest.ufr_shift is not None:
            rule = self.extrapolation(self.ufr, curve)
        return StressSettings(
            rule,
            self.llfr_from,
            self.stress_alpha,
            floor_before_llfr=self.floor_at == "llfr",
            floor_below_one_year=self.short_floor is not False,
            add_back_va=self.stressed_va == "added-back",
            keep_base=self.base == "given",
            decimals=self.round,
        )

    def adjustment(self, curve: Curve, regime: Regime, given: Curve | None) -> Curve | float | None:
        if given and self.va:
            raise InputError("va_curve and the option va say the same. Keep one.")
        if not self.va or regime.interest.ufr_shift is not None:
            return given or self.va or None
        if self.ufr is None:
            raise InputError(
                "the option va needs the option ufr, to fade the adjustment beyond llp. Add it, "
                "or give EIOPA's curve with volatility adjustment as va_curve."
            )
        llp = self.llp or EURO_LLP
        point = llp + self.convergence if self.convergence else usual_convergence_point(llp)
        return stress.smith_wilson_va_curve(curve, self.va, self.ufr, llp, point)


@dataclass(frozen=True)
class _Stressed:
    basic: StressedCurves
    with_va: StressedCurves | None
    details: Details
    warnings: list[str]


def _stressed(
    curve: Curve, regime: Regime, options: StressOptions, va_curve: Curve | None, until: float = 0
) -> _Stressed:
    settings, va = options.settings(curve, regime), options.adjustment(curve, regime, va_curve)
    basic = stress.stressed_curves(curve, regime.interest, settings, None, until)
    with_va = stress.stressed_curves(curve, regime.interest, settings, va, until) if va else None
    details: dict[str, object] = {"Volatility adjustment": "yes" if va else "none"}
    warnings = []
    if regime.interest.floor:
        details["Short floor"] = settings.floor_below_one_year
    if options.va and not settings.extrapolation:
        details["LLP"] = options.llp or EURO_LLP
    if rule := settings.extrapolation:
        details |= {
            **extrapolation_details(rule),
            "LLFR from": options.llfr_from or stress.llfr_start(curve, rule.fsp),
            "LLFR up": (with_va or basic).llfr_up,
            "LLFR down": (with_va or basic).llfr_down,
            "UFR shift": regime.interest.ufr_shift,
            "Stress alpha": options.stress_alpha or rule.alpha,
            "Floor at": options.floor_at or "end",
            "Stressed VA": options.stressed_va or "extrapolated",
            "Base": options.base or "extrapolated",
        }
        years = curve.maturities
        gap = np.abs(basic.base.annual(years) - curve.annual(years)).max()
        if gap > _NOTABLE_GAP and rule.last_tenor == rule.fsp:
            warnings.append(
                f"Beyond {rule.fsp:g} years the base curve is extrapolated by this regime's rules, "
                f"and lies up to {gap * 1e4:.0f} bp from the curve given."
            )
    return _Stressed(basic, with_va, details, warnings)


def _curves_table(curves: StressedCurves) -> Rows:
    """A scenario table, which ACT_SCENARIO_LOSSES reads."""
    years = curves.up.maturities[curves.up.maturities <= curves.base.end]
    each = {"Base": curves.base, "Down": curves.down, "Up": curves.up}
    rates = {name: curve.annual(years) for name, curve in each.items()}
    return columns({corner("Maturity", np.array([*rates.values()])): years, **rates})


@formula(CATEGORY)
def ACT_STRESS(
    curve: Annotated[Curve, _BASIC_HELP],
    direction: Annotated[Direction, "up or down"],
    regime: Annotated[RegimeArgument, REGIME_HELP],
    options: StressOptions,
    va_curve: Annotated[Curve | None, _VA_CURVE_HELP],
) -> Result:
    """The curve after the standard formula's interest-rate shock.

    With a volatility adjustment it is the stressed curve for liabilities. show=curves gives the
    base curve and both scenarios.
    """
    stressed = _stressed(curve, regime, options, va_curve)
    curves = stressed.with_va or stressed.basic
    chosen = curves.towards(direction)
    rates = rounded(np.expm1(chosen.continuous_rates), options.round)
    details = {**regime_details(regime, regime.interest.source), **stressed.details}
    tables = {"curves": lambda: _curves_table(curves)}
    return Result(rate_rows(chosen.maturities, rates), details, tables, stressed.warnings)


@dataclass(frozen=True)
class ChargeOptions(StressOptions):
    direction: Annotated[
        Direction | None, "The scenario to use, where the figures net of bonuses decide it"
    ] = None
    joint: Annotated[
        tuple[str, ...] | None, "2027: the euro and a pegged currency, shocked as one: EUR DKK"
    ] = None
    currency_gains: Annotated[
        Literal["zero", "netted"], "Whether a gain in one currency offsets a loss in another"
    ] = "zero"


@formula(CATEGORY)
def ACT_SCR_INTEREST(
    cashflows: Annotated[
        ByCurrency[CashFlows],
        read_flows_by_currency,
        "Time, then net flows or assets and liabilities; for several currencies, a column Currency",
    ],
    curve: Annotated[
        ByCurrency[Curve], read_curves_by_currency, f"{_BASIC_HELP}; or a column for each currency"
    ],
    regime: Annotated[RegimeArgument, REGIME_HELP],
    options: ChargeOptions,
    va_curve: Annotated[ByCurrency[Curve] | None, read_curves_by_currency, _VA_CURVE_HELP],
    currencies: Annotated[
        ByCurrency[dict[str, Cell]] | None,
        read_settings_by_currency,
        "Currency, then Exchange rate and any option that differs by currency, such as UFR",
    ],
) -> Result:
    """Standard-formula capital for interest-rate risk: the worse of the up and down shocks.

    A volatility adjustment applies to the liabilities only. show=direction names the scenario that
    binds, and show=currencies gives each currency's value and losses.
    """
    alone = len(cashflows.values) == 1
    if not alone and not currencies and (options.va or regime.interest.ufr_shift is not None):
        raise InputError(
            "the UFR, the first smoothing point and the VA differ by currency. Give the table "
            "currencies, with the header Currency | UFR | FSP | VA."
        )
    revalued, each = {}, {}
    for name, flows in cashflows.values.items():
        with blame("curve"):
            basic = curve.of(name, alone)
        with blame("va_curve"):
            with_va = va_curve.of(name, alone) if va_curve else None
        with blame("currencies"):
            row = currencies.of(name, alone) if currencies else {}
            own, exchange_rate = _for_currency(options, row)
        with contextlib.nullcontext() if name == UNNAMED else blame(name):
            each[name] = _stressed(basic, regime, own, with_va, flows.times[-1])
            local = revalue(flows, each[name].basic, each[name].with_va)
        revalued[name] = local.converted(exchange_rate)
    charge = charge_over(_grouped(revalued, regime, options), options.direction)
    details = {
        "SCR": charge.scr,
        "Direction": charge.direction,
        "Value": charge.total.value,
        "Loss up": charge.total.loss_up,
        "Loss down": charge.total.loss_down,
        "Charge up": charge.charge_up,
        "Charge down": charge.charge_down,
        **regime_details(regime, regime.interest.source),
    }
    warnings = []
    for name, stressed in each.items():
        prefix = "" if alone else f"{name}: "
        details |= {prefix + label: value for label, value in stressed.details.items()}
        warnings += [prefix + warning for warning in stressed.warnings]
    by_currency = [(name or "All", *dataclasses.astuple(x)) for name, x in revalued.items()]
    tables: dict[str, Callable[[], AnyRows]] = {
        "currencies": lambda: [("Currency", "Value", "Loss up", "Loss down"), *by_currency]
    }
    if alone:
        (only,) = each.values()
        tables["curves"] = lambda: _curves_table(only.with_va or only.basic)
    return Result(charge.scr, details, tables, warnings)


def _for_currency(options: ChargeOptions, row: dict[str, Cell]) -> tuple[ChargeOptions, float]:
    """The options with this currency's own, and the value of its unit in the reporting currency."""
    known = {key_of(option.key): option for option in options_of(StressOptions)}
    own, exchange_rate = {}, 1.0
    for key, cell in row.items():
        with blame(f"column {key}"):
            if key in _EXCHANGE_RATE:
                exchange_rate = scalars.parse(Annotated[float, Within(0, 1e9, open=True)], cell)
            elif key in known:
                own[known[key].field] = scalars.parse(known[key].hint, cell)
            else:
                raise InputError(f"it is no option. {suggest(key, ['exchange rate', *known])}")
    return dataclasses.replace(options, **own), exchange_rate


def _grouped(
    revalued: dict[str, Revaluation], regime: Regime, options: ChargeOptions
) -> list[Revaluation]:
    """The currencies, with those added up whose gains and losses offset."""
    joint = {name.upper() for name in options.joint or ()}
    if joint and not regime.interest.joint_pegged_currency:
        raise InputError(f"regime {regime.name} shocks no currencies jointly. Remove option joint.")
    if joint and not (len(joint) == 2 and "EUR" in joint and joint <= set(revalued)):
        raise InputError(
            "option joint: name the euro and one pegged currency of the cash flows, as in "
            "joint=EUR DKK."
        )
    groups: dict[str, Revaluation] = {}
    for name, each in revalued.items():
        key = "EUR" if name in joint or options.currency_gains == "netted" else name
        groups[key] = groups[key] + each if key in groups else each
    return list(groups.values())
