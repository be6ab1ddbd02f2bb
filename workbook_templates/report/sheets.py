"""The sheets behind the comparison: stressed curves, scenario losses and the loss distribution."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbook_templates.kit.book import Book
from workbook_templates.kit.charts import Chart, Series
from workbook_templates.kit.curves import curve_chart, scenario_lines
from workbook_templates.kit.expressions import Expr, act, joined
from workbook_templates.kit.look import AMOUNT, GENERAL, PERCENT
from workbook_templates.kit.sheet import FIRST_ROW, Block, Sheet
from xladdin.errors import InputError

_CHART_ROWS = 18
_ROOM = 2000


@dataclass(frozen=True)
class Position:
    flows: Block
    curve: Block
    runs: Block

    def models(self) -> dict[str, Expr]:
        return {row[0]: self.runs.cell(at, 1) for at, row in enumerate(self.runs.value) if at}


def stressed_curves(book: Book, position: Position, reform: Expr) -> None:
    sheet = book.sheet("Stressed curves", "Stressed curves", "By the standard formula")
    left, series = sheet.column, []
    for regime in ("2016", "2027"):
        sheet.row = FIRST_ROW + _CHART_ROWS
        try:
            settings = "show=curves" if regime == "2016" else joined(reform, "show=curves")
            curves = act("ACT_SCR_INTEREST", position.flows, position.curve, regime, settings)
        except InputError:
            continue  # The comparison's own row says why.
        table = sheet.table(f"Regime {regime}", curves, [GENERAL, PERCENT])
        series += [
            Series(
                f"{name} {regime}",
                table.column(0),
                table.column(name),
                colour,
                "solid" if regime == "2016" else "dashed",
            )
            for colour, name in enumerate(("Base", "Down", "Up"))
        ]
        sheet.beside()
    sheet.row, sheet.column = FIRST_ROW, left
    sheet.chart(curve_chart("Base and stressed curves", series))


def scenario_losses(book: Book, position: Position, workings: Sheet) -> None:
    sheet = book.sheet(
        "Scenario losses", "Scenario losses", "Four revaluations in place of every path"
    )
    sets = [(f"{model}, PCA", run, "pca") for model, run in position.models().items()]
    sets += [
        (f"{model}, tuned", run, "tuned") for model, run in list(position.models().items())[1:]
    ]
    results: dict[str, tuple[Block, Expr]] = {}
    for name, run, method in sets:
        try:
            scenarios = act("ACT_PCA_SCENARIOS", run, position.curve, f"method={method}")
        except InputError as error:
            sheet.note(f"{name}: {error}", "alert")
            continue
        workings.beside()
        results[name] = workings.table(name, scenarios, [GENERAL, PERCENT], room=_ROOM), run
    if not results:
        return
    first = next(iter(results.values()))[0]
    names = first.value[0][2:]

    def each(label: str, formula: str, show: str = "") -> list[object]:
        return [
            label,
            *(act(formula, position.flows, table, show) for table, _ in results.values()),
        ]

    exact = [act("ACT_VAR", position.flows, run, position.curve) for _, run in results.values()]
    rows: list[Sequence[object]] = [
        ["Scenario", *results],
        *(each(name, "ACT_SCENARIO_LOSSES", f"show={name}") for name in names),
        each("VaR from the scenarios", "ACT_SCENARIO_VAR"),
        ["Exact VaR, from every path", *exact],
    ]
    losses = sheet.table("Loss in each scenario; a gain is negative", rows, [GENERAL, AMOUNT])
    stressed = range(2, len(names) + 1)
    bars = [
        Series(name, losses.column(0, stressed), losses.column(name, stressed)) for name in results
    ]
    sheet.chart(Chart("column", "Loss by scenario", "Scenario", "Loss", bars, height=300))
    sheet.chart(curve_chart(f"Scenario curves: {next(iter(results))}", scenario_lines(first)))


def distribution(book: Book, position: Position) -> None:
    sheet = book.sheet("Distribution", "Loss distribution", "Every path, revalued in full")
    left, models = sheet.column, position.models()

    def each(label: str, formula: str, settings: str) -> list[object]:
        figures = (
            act(formula, position.flows, run, position.curve, settings) for run in models.values()
        )
        return [label, *figures]

    rows: list[Sequence[object]] = [
        ["Measure", *models],
        each("VaR 99.5%", "ACT_VAR", "level=99.5%"),
        each("ES 99%", "ACT_ES", "level=99%"),
        each("Worst loss", "ACT_VAR", "show=worst loss"),
    ]
    sheet.table("Tail of the loss", rows, [GENERAL, AMOUNT])
    chart_row, charts = sheet.row, []
    for colour, (model, run) in enumerate(models.items()):
        sheet.row = chart_row + len(models) * (_CHART_ROWS - 3)
        classes = act("ACT_LOSSES", position.flows, run, position.curve)
        table = sheet.table(model, classes, [AMOUNT, PERCENT])
        shares = [Series(model, table.column(0), table.column("Share"), colour)]
        axes = ("Loss; a gain is negative", "Share of paths")
        charts.append(Chart("column", model, *axes, shares, AMOUNT, "0%", height=280))
        sheet.beside()
    sheet.row, sheet.column = chart_row, left
    for chart in charts:
        sheet.chart(chart)
