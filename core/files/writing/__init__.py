"""Scenarios, plans and any table as the bytes of a file."""

from core.files.writing.book import tables_workbook
from core.files.writing.geojson import plan_geojson
from core.files.writing.plan import plan_csv, plan_workbook
from core.files.writing.scenario import scenario_csv, scenario_json, scenario_workbook
from core.files.writing.table import Field, Figure, Table, moment, table_csv, tables_csv
from core.files.writing.template import template_workbook

__all__ = [
    "Field",
    "Figure",
    "Table",
    "moment",
    "plan_csv",
    "plan_geojson",
    "plan_workbook",
    "scenario_csv",
    "scenario_json",
    "scenario_workbook",
    "table_csv",
    "tables_csv",
    "tables_workbook",
    "template_workbook",
]
