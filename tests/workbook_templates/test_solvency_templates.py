import numpy as np
import pytest

from udfs import call
from workbook_templates import alm_study, solvency_2027_impact
from workbook_templates.kit.sheet import Sheet
from workbook_templates.samples import alm, solvency


def table_under(book, sheet_name, first_header):
    """The stored values of a table, by the labels of its rows."""
    entries = next(sheet for sheet in book.sheets if sheet.name == sheet_name).entries
    top, left = min(
        (row, column) for (row, column), entry in entries.items() if entry.value == first_header
    )
    rows = {}
    while (top := top + 1, left) in entries:
        cells = [entries[top, at].value for at in range(left, left + 9) if (top, at) in entries]
        rows[cells[0]] = np.array(cells[1:])
    return rows


@pytest.mark.parametrize("seed", range(3))
def test_the_bridge_leads_from_todays_figures_to_those_of_2027(seed, monkeypatch):
    random = np.random.default_rng(seed)
    header, *rows = solvency.cash_flows()
    flows = [header, *(np.array(rows) * [1, *random.uniform(0.5, 1.5, 2)]).tolist()]
    level = random.uniform(-0.02, 0.02)
    quotes = [["Maturity", "Quote"], *([t, x + level] for t, x in solvency.swaps()[1:])]
    monkeypatch.setattr(solvency, "cash_flows", lambda: flows)
    monkeypatch.setattr(solvency, "swaps", lambda: quotes)

    def figures(regime, curve, va, adjustment):
        """Straight from the formulas, with the template's default inputs."""
        basic, with_va = curve(""), curve(f"va={va}")
        sides = ([[row[0], row[side]] for row in flows[1:]] for side in (1, 2))
        assets, owed = (call("ACT_PV", *pair) for pair in zip(sides, (basic, with_va), strict=True))
        margin = call("ACT_RISK_MARGIN", solvency.scr_projection(), basic, regime)
        rate = dict(
            call("ACT_SCR_INTEREST", flows, basic, regime, "ufr=3.3%; show=details", with_va)
        )
        equity = call("ACT_SCR_EQUITY", solvency.equity_holdings(), adjustment, regime)
        charges = {
            "Interest": rate["SCR"],
            "Equity": equity,
            "Property": 2e4,
            "Spread": 7e4,
            "FX": 12e3,
        }
        market = call("ACT_SCR_MARKET", charges, rate["Direction"], regime)
        scr = (market**2 + 0.5 * market * 60_000 + 60_000**2) ** 0.5 - 25_000
        own_funds = assets - owed + 165_000 + 170_000 - margin
        return [own_funds, margin, market, scr, own_funds / scr]

    swap = "instrument=swap; cra=10bp;"
    before = figures(
        2016,
        lambda x: call("ACT_SMITH_WILSON", quotes, 0.033, None, f"{swap} llp=20; {x}"),
        "18bp",
        0.10,
    )
    after = figures(2027, lambda x: call("ACT_FSP_CURVE", quotes, 0.033, swap + x), "25bp", 0.12)
    today, *steps, last = table_under(solvency_2027_impact.build(), "Summary", "Step").values()
    assert len(steps) == 7
    assert today == pytest.approx(before)
    assert last == pytest.approx(after)
    assert today + sum(steps) == pytest.approx(after)
    extrapolation, adjustment, *capital, cost, decay = steps
    assert [step[:2] for step in capital] == [pytest.approx([0, 0], abs=1e-6)] * 3
    assert cost[1] == pytest.approx((today[1] + extrapolation[1]) * (4.75 / 6 - 1))
    assert adjustment[0] > 0 > decay[1]


def bridge_with(monkeypatch, **typed):
    plain = Sheet.input
    monkeypatch.setattr(
        Sheet,
        "input",
        lambda sheet, name, label, value, *rest, **more: plain(
            sheet, name, label, typed.get(name, value), *rest, **more
        ),
    )
    return table_under(solvency_2027_impact.build(), "Summary", "Step")


def test_the_shocks_leave_own_funds_alone_with_a_rate_for_every_year(monkeypatch):
    zeros = [["Maturity", "Quote"], *([t, 0.01 + t * t / 20_000] for t in range(1, 21))]
    monkeypatch.setattr(solvency, "swaps", lambda: zeros)
    steps = bridge_with(monkeypatch, instrument="zero")
    assert steps["Interest shocks"][0] == pytest.approx(0, abs=1e-6)


def test_the_bridge_follows_the_optional_inputs(monkeypatch):
    weights = "20:33% 25:12% 30:48% 40:4% 50:3%"
    steps = bridge_with(monkeypatch, llfr_weights=weights, phase_in_year=2028)
    # The sample's long forwards lie far below the UFR, so weight on them costs own funds.
    assert steps["Extrapolation"][0] < -1000
    assert steps["Interest shocks"][0] == pytest.approx(0, abs=1e-6)


def test_the_profiles_have_the_papers_figures():
    """Herold and Wirth, section 2. The money durations were not used in building them."""
    curve = call("ACT_SMITH_WILSON", alm.curve(), alm.UFR)
    paper = {
        "Demo": (2_915_838, 7.2, 170_606),
        "Balanced": (3_981_784, 15.3, 363_717),
        "Unbalanced": (2_687_047, 5.1, 121_113),
        "Matched": (4_815_877, 15.5, 368_302),
    }
    for name, flows in alm.profiles().items():
        total, macaulay, money = paper[name]
        details = dict(call("ACT_DURATION", flows, curve, "show=details"))
        assert sum(row[1] for row in flows[1:]) == pytest.approx(total, abs=10)
        assert details["Net present value"] == pytest.approx(647_714, abs=10)
        assert details["Assets macaulay duration"] == pytest.approx(macaulay, abs=0.05)
        assert details["Liabilities macaulay duration"] == pytest.approx(21.1, abs=0.05)
        # The curve is stylised, and so is the rate that turns Macaulay into money duration.
        assert details["Assets money duration"] == pytest.approx(money, rel=0.02)


@pytest.mark.parametrize("long_end", ["linear", "smith-wilson"])
def test_on_german_rates_only_a_full_match_is_safe(data, long_end):
    options = f"end=2014-08-28; tenors=1 2 3 5 7 10 20 30; long_end={long_end}; ufr=4.2%"
    run = call("ACT_SIMULATE", data / "bundesbank", "historical", options)
    curve, profiles = call("ACT_SMITH_WILSON", alm.curve(), alm.UFR), alm.profiles()
    at_risk = {name: call("ACT_VAR", flows, run, curve) for name, flows in profiles.items()}
    standard = {name: call("ACT_SCR_INTEREST", x, curve, 2016) for name, x in profiles.items()}
    assert call("ACT_VAR", profiles["Matched"], run, curve, "show=worst loss") == 0
    assert at_risk["Matched"] == standard["Matched"] == 0
    # The paper finds 3.3 and 3.9 times, and an independent implementation 1.9 on another profile.
    assert at_risk["Balanced"] > 1.9 * standard["Balanced"] > 0
    assert at_risk["Unbalanced"] > at_risk["Demo"] > at_risk["Balanced"]


def test_the_studys_distribution_passes_through_its_value_at_risk():
    book = alm_study.build()
    summary = table_under(book, "Summary", "Profile")
    tail = table_under(book, "Distribution", "Probability")[0.005]
    assert -tail == pytest.approx([x for row in list(summary.values())[:3] for x in row[:2]])
