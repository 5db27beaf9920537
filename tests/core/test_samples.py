import pytest

from core.files.reading import read_scenario
from core.generator.samples import SAMPLES
from core.network import build_network
from core.reasons.findings import diagnose


@pytest.mark.parametrize("key", SAMPLES)
def test_the_workbook_holds_the_sample(key):
    """If not, run `python -m core.generator.samples`."""
    sample = SAMPLES[key]
    stored = read_scenario(sample.workbook).scenario
    assert (stored.name, stored.fingerprint) == (sample.title, sample.load().fingerprint)
    assert "assumptions" in sample.description


@pytest.mark.parametrize("key", SAMPLES)
def test_only_the_overloaded_sample_has_problems(key):
    levels = {finding.level for finding in diagnose(build_network(SAMPLES[key].load()))}
    assert levels == ({"problem", "note"} if key == "peak-season" else {"note"})
