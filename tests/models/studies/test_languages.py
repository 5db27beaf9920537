import json
import re

import pytest

from core.language import said, speaking
from models.studies import savings
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.record import read_record, recorded
from tests.models.studies.helpers import cells, run, two_ports


def test_a_study_made_in_chinese_is_plain_english_json_and_reads_in_both(tmp_path):
    with speaking("zh"):
        written = run(FleetMix(Networks(own=(cells(two_ports()),))), tmp_path).to_json()
    data = json.loads(written)
    assert data["title"].endswith("as many vessels as needed, 5 s a solve")
    assert data["rows"][0]["fleet"] == "Mixed" and data["rows"][1]["fleet"].endswith(" only")
    (tmp_path / "study.json").write_bytes(written)
    record = read_record(tmp_path / "study.json")
    assert said(record.title) == data["title"]
    with speaking("zh"):
        assert said(record.title).endswith("船数不限，每次求解 5 秒")
        assert "混合船队" in record.to_csv().decode()
        assert savings.as_claimed({"saving": 5, "more_teu": 0, "currency": "CNY"}) == "节省 ¥5（未经证明）"


@pytest.mark.parametrize("kind", ["experiment", "fleet-mix"])
def test_the_recorded_studies_read_in_chinese(kind):
    records = recorded(kind)
    assert records
    with speaking("zh"):
        for record in records.values():
            in_rows = (row[column] for row in record.rows for column in ("fleet", "note") if row.get(column))
            for text in (record.title, *record.notes, *in_rows):
                assert not re.search("[a-z]{4}", said(text))
