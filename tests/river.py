"""A network small enough to plan in the head: a hub and three ports in a row, 10 nm apart."""

from core.plan import Call, Plan, Voyage


def river():
    """With complete tables and no positions. At 10 knots each leg between neighbours takes an hour."""
    ids = ["H", "R", "X", "Z"]
    return {
        "settings": {"name": "River", "start": "2027-03-01T00:00:00"},
        "ports": [
            {"id": "H", "name": "Hub", "role": "hub"},
            {"id": "R", "name": "Rongqi", "import_teu": 40, "open_h": 8, "close_h": 20},
            {"id": "X", "name": "Xiaolan", "import_teu": 30, "close_h": 12.5},
            {"id": "Z", "name": "Zhuhai", "call_fee": 50, "max_vessel_teu": 100},
        ],
        "sources": [
            {"id": "A", "teu": 60, "deadline_h": 40},
            {"id": "B", "teu": 70},
            {"id": "C", "teu": 20, "port": "Z"},
        ],
        "vessels": [
            {"id": "V100", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 10, "fixed_cost": 1000},
            {"id": "V200", "capacity_teu": 200, "speed_knots": 10, "cost_per_nm": 15, "fixed_cost": 1200,
             "count": 1},
        ],
        "sailing": [
            {"from": ids[i], "to": ids[j], "nm": 10 * (j - i)} for i in range(4) for j in range(i + 1, 4)
        ],
        "trucking": [
            {"source": source, "port": port, "cost_per_teu": price}
            for source, port, price in [
                ("A", "R", 1), ("A", "X", 3), ("A", "Z", 5), ("B", "X", 2), ("B", "Z", 4), ("C", "Z", 1),
            ]
        ],
    }  # fmt: skip


def voyage(vessel, **calls):
    """`voyage("V200", R="A", X="BC")`: sources have ids of one letter."""
    return Voyage(vessel, tuple(Call(port, tuple(sources)) for port, sources in calls.items()))


# 1,800 and 1,650 for the vessels and the fee, 220 for the trucks.
PLAN = Plan((voyage("V200", R="A", X="B"), voyage("V100", Z="C")))
