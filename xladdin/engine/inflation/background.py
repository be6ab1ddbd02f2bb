"""The entries of background work. Naming them loads none of the libraries that they need."""

from xladdin.engine.inflation.outcomes import InflationRequest, InflationRun
from xladdin.engine.inflation.specification import Specification, SpecifyRequest
from xladdin.engine.work import Work


def run_models(request: InflationRequest, work: Work) -> InflationRun:
    from xladdin.engine.inflation.models import fit_and_simulate

    return fit_and_simulate(request, work)


def specify(request: SpecifyRequest, work: Work) -> Specification:
    from xladdin.engine.inflation.strategy import choose_model

    work.report(0, "testing the series")
    return choose_model(request)
