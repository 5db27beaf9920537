"""The river as a week: a named barge sails twice, and a source is split between two calls and the road."""

from core.plan import Call, Part, Plan, Voyage
from tests.river import river


def week():
    draft = river()
    draft["settings"] |= {"rules": "week", "direct_trucking": True, "split_cost": 5}
    for port in draft["ports"]:
        port.pop("close_h", None)
    draft["sources"] = [
        {"id": "A", "teu": 160, "split_teu": 2},
        {"id": "B", "teu": 30, "direction": "import"},
    ]
    draft["vessels"] = [
        {
            "id": "Pearl",
            "capacity_teu": 100,
            "speed_knots": 10,
            "cost_per_nm": 10,
            "count": 1,
            "hire_cost": 500,
        },
        {
            "id": "Jade",
            "capacity_teu": 100,
            "speed_knots": 10,
            "cost_per_nm": 10,
            "count": 1,
            "hire_cost": 900,
        },
    ]
    draft["trucking"] = [lane for lane in draft["trucking"] if lane["source"] != "C"]
    draft["trucking"].append({"source": "A", "port": "H", "cost_per_teu": 20})
    return draft


WEEK_PLAN = Plan(
    (
        Voyage("Pearl", (Call.of("R", [Part("A", 100)], 40),), 1),
        Voyage("Pearl", (Call.of("X", [Part("B")], 30), Call.of("R", [Part("A", 50)], 0)), 1),
    ),
    (Part("A", 10),),
)
