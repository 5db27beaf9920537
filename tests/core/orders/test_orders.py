import io
import re
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from html.parser import HTMLParser

import pytest

from core.evaluate import evaluate
from core.files.writing.template import example, week_example
from core.language import speaking
from core.language.text import plain
from core.language.words import clock
from core.network import build_network
from core.orders import Dispatch, Orders, orders_of, orders_zip
from core.plan import Call, Part, Plan, Voyage
from core.punctuality import measure_slack
from core.serial import from_data, to_data
from tests.cases import WEEK_EXPECTED, network_of, week_network, week_plan
from tests.core.files.test_chinese import CASES
from tests.core.files.test_writing import AWKWARD
from tests.core.files.test_writing import PLAN as ROUND_PLAN
from tests.core.files.test_writing_week import NETWORK, PLAN, SCHEDULE

ISSUED = datetime(2027, 3, 1, 9, tzinfo=UTC)
SENT = orders_of(NETWORK, SCHEDULE)
FIRST, SECOND, THIRD = PLAN.voyages


def dispatch(network=NETWORK, plan=PLAN, issued=ISSUED, **how):
    return Dispatch(network, evaluate(network, plan), issued, **how)


def files(*args, **how):
    with zipfile.ZipFile(io.BytesIO(orders_zip(dispatch(*args, **how)))) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = set(), []
        self.feed(re.sub(r"(?s)<style>.*?</style>", "", html))
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.pieces.append(data)


def text(html):
    return Parsed(html).text


def events(calendar):
    blocks = calendar.replace("\r\n ", "").split("BEGIN:VEVENT\r\n")[1:]
    found = [dict(line.split(":", 1) for line in block.split("\r\n") if line) for block in blocks]
    return {event["UID"]: event for event in found}


def edited(change):
    draft = week_example().to_draft()
    change(draft)
    return network_of(draft)


def marks(*args):
    return {page.name: page.marks for page in dispatch(*args, sent=SENT).changed_pages}


def test_each_reader_has_a_page_with_only_their_own_work():
    pages = files()
    assert list(pages) == [
        "index.html", "vessel-Pearl-1.html", "vessel-Pearl-1.ics", "vessel-Pearl-2.html",
        "vessel-Pearl-2.ics", "port-Nansha.html", "port-Rongqi.html", "port-Xiaolan.html", "hauliers.html",
    ]  # fmt: skip
    master, port = text(pages["vessel-Pearl-1.html"]), text(pages["port-Xiaolan.html"])
    assert "Nansha Mon 1 Mar 00:00 Mon 1 Mar 03:30" in master and "BK101 Ronggui: 96 TEU, 864 t" in master
    assert "BK201 Dongfeng: 38 TEU" in port and "BK102 Guzhen: 46 TEU" in port
    assert "Pearl 2" not in master + port and "BK101" not in port
    assert "BK104 Export 4 TEU 40 t Nantou Thu 4 Mar 08:00 Nansha Thu 4 Mar 14:00" in text(
        pages["hauliers.html"]
    )
    assert "leaves 4 TEU behind" in text(pages["index.html"])


def test_a_master_is_told_when_to_leave_by():
    latest_h = measure_slack(NETWORK, SCHEDULE)[2].leave_by_h
    shown_h = SENT.sailings[1].stops[0].leave_by_h
    assert SCHEDULE.voyages[1].depart_h < shown_h <= latest_h < shown_h + 1 / 60
    assert clock(shown_h, NETWORK.scenario.settings.start) in text(files()["vessel-Pearl-2.html"])


def test_no_price_has_any_effect_on_the_orders():
    def dearer(draft):
        for row in (draft["settings"], *draft["ports"], *draft["vessels"], *draft["trucking"]):
            row |= {key: value * 7 for key, value in row.items() if re.search("cost|fee", key)}
        draft["settings"]["currency"] = "EUR"

    assert evaluate(edited(dearer), PLAN).cost == pytest.approx(7 * SCHEDULE.cost)
    assert files(edited(dearer)) == files()


def test_a_round_has_orders_too():
    pages = files(build_network(example()), ROUND_PLAN)
    assert "Mawan" in text(pages["vessel-V100-no-1.html"]) and "S1 Humen: 30 TEU" in text(
        pages["port-Mawan.html"]
    )


@pytest.mark.parametrize("name", WEEK_EXPECTED)
def test_the_orders_move_all_that_the_plan_does_and_equal_themselves(name):
    network = week_network(name)
    schedule = evaluate(network, week_plan(name))
    orders = orders_of(network, schedule)
    stops = [stop for sailing in orders.sailings for stop in sailing.stops]
    for side in ("on", "off"):
        assert sum(c.teu for stop in stops for c in getattr(stop, side)) == pytest.approx(schedule.barge_teu)
    assert sum(trip.cargo.teu for trip in orders.trips if not trip.ship_name) == pytest.approx(
        schedule.road_teu
    )
    assert dispatch(network, schedule.plan, sent=orders).changed_pages == []


def test_a_load_that_changes_at_the_same_time_is_marked():
    instant = edited(lambda draft: [port.pop("teu_per_hour") for port in draft["ports"]])
    smaller = replace(SECOND, calls=(Call.of("ROQ", [Part("BK103", 70)], 40),))
    sent = orders_of(instant, evaluate(instant, PLAN))
    pages = files(instant, replace(PLAN, voyages=(FIRST, smaller, THIRD)), sent=sent, changes_only=True)
    assert [name for name in pages if name.endswith("html")] == [
        "index.html", "vessel-Pearl-2.html", "port-Nansha.html", "port-Rongqi.html", "hauliers.html",
    ]  # fmt: skip
    port = text(pages["port-Rongqi.html"])
    assert "CHANGED Pearl 2" in port and "70 TEU was 80 TEU" in port
    assert "Pearl 1" not in port and "Everything else stands" in port


def test_a_closure_marks_the_times_that_it_moves_though_the_plan_is_the_same():
    closure = {"port": "ROQ", "from_h": 100, "to_h": 132, "closed": True}
    network = edited(lambda draft: draft["calendar"].append(closure))
    assert set(marks(network)) == {"Pearl 2", "Nansha", "Rongqi", "Hauliers"}
    assert "Sat 6 Mar 12:00 was Fri 5 Mar" in text(files(network, sent=SENT)["port-Rongqi.html"])


def test_a_cancelled_voyage_is_told_to_all_and_a_renumbered_one_is_not_taken_for_it():
    plan = replace(PLAN, voyages=(FIRST, THIRD))
    assert marks(NETWORK, plan) == {
        "Pearl 1": ["changed"], "Pearl 2": ["cancelled"], "Hauliers": ["cancelled"], "Xiaolan": ["changed"],
        "Rongqi": ["cancelled"], "Nansha": ["changed", "changed", "cancelled", "cancelled"],
    }  # fmt: skip
    pages = files(NETWORK, plan, sent=SENT)
    assert "Voyage 2 CHANGED It was voyage 3." in text(pages["vessel-Pearl-1.html"])
    assert "Voyage 2 CANCELLED" in text(pages["vessel-Pearl-2.html"])
    cancelled = events(pages["vessel-Pearl-2.ics"])
    assert cancelled.keys() == events(files()["vessel-Pearl-2.ics"]).keys()
    assert {event["STATUS"] for event in cancelled.values()} == {"CANCELLED"}


def test_cargo_moved_to_the_road_is_cancelled_at_its_port_and_new_on_the_road():
    third = replace(THIRD, calls=(Call("XAO", ("BK201",)),))
    plan = Plan((FIRST, SECOND, third), (*PLAN.trucked, Part("BK102")))
    pages = files(NETWORK, plan, sent=SENT, changes_only=True)
    assert re.search("Xiaolan.*CANCELLED BK102.*by road.*NEW BK102", text(pages["hauliers.html"]))
    assert "BK102 Guzhen: 46 TEU, 320 t CANCELLED" in text(pages["port-Xiaolan.html"])


def test_a_moved_start_moves_every_time():
    later = edited(lambda draft: draft["settings"].update(start="2027-03-02T00:00"))
    assert len(marks(later)) == len(dispatch().pages)


def test_a_calendars_events_keep_their_identity_when_times_and_names_change():
    def change(draft):
        draft["settings"]["name"] = "A what-if"
        draft["vessels"][0]["speed_knots"] = 7

    before = events(files()["vessel-Pearl-1.ics"])
    after = events(files(edited(change), issued=ISSUED + timedelta(seconds=1))["vessel-Pearl-1.ics"])
    assert list(before) == list(after) and len(before) == 6
    (loading, call, *_), (_, later_call, *_) = before.values(), after.values()
    assert (loading["DTSTART"], loading["DTEND"]) == ("20270301T000000", "20270301T033000")
    assert later_call["DTSTART"] > call["DTSTART"] and int(later_call["SEQUENCE"]) > int(call["SEQUENCE"])
    next_week = edited(lambda draft: draft["settings"].update(start="2027-03-08T00:00+08:00"))
    zoned = events(files(next_week)["vessel-Pearl-1.ics"])
    assert not zoned.keys() & before.keys() and next(iter(zoned.values()))["DTSTART"] == "20270307T160000Z"


def test_a_calendar_is_escaped_and_folded_between_characters():
    name = "容奇" * 40 + ";a,b\\c\r\nEND:VEVENT\x00"
    calendar = files(edited(lambda draft: draft["ports"][1].update(name=name)))["vessel-Pearl-2.ics"]
    lines = calendar.split("\r\n")
    assert max(len(line.encode()) for line in lines) <= 75 and lines.count("END:VEVENT") == 3
    assert list(events(calendar).values())[1]["LOCATION"] == "容奇" * 40 + r"\;a\,b\\c\nEND:VEVENT "


def test_with_no_start_there_are_days_and_no_calendars():
    pages = files(edited(lambda draft: draft["settings"].pop("start")))
    assert all(name.endswith(".html") for name in pages)
    assert "day 1, 03:30" in pages["vessel-Pearl-1.html"] and "no calendar files" in pages["index.html"]


def test_a_planners_text_stays_text_and_makes_safe_distinct_file_names():
    names = [
        *AWKWARD,
        "</title><script>x()</script>",
        "{{ 7*7 }}",
        "../../up",
        "a/b",
        "A:B",
        "CON",
        "",
        "x" * 300,
    ]
    ids = [f"P{number}" for number in range(len(names))]
    draft = example().to_draft() | {"sources": [], "trucking": [], "sailing": []}
    draft["ports"][1:] = [
        {"id": id_, "name": name or "*", "lat": 22.5, "lon": 113.8, "import_teu": 1}
        for id_, name in zip(ids, names, strict=True)
    ]
    draft["settings"]["name"] = draft["vessels"][0]["id"] = vessel = '"><img src=x>'
    pages = files(network_of(draft), Plan((Voyage(vessel, tuple(map(Call, ids))),)))
    assert len({name.casefold() for name in pages}) == len(names) + 4
    assert all(re.fullmatch(r"[\w()-]{1,60}\.(html|ics)", name) for name in pages)
    parsed = {name: Parsed(page) for name, page in pages.items() if name.endswith(".html")}
    assert not {"script", "img", "r", "link"} & {tag for page in parsed.values() for tag in page.tags}
    assert all(name in parsed["vessel-img-src-x-no-1.html"].text for name in names)


def test_a_broken_or_stale_plan_says_so_on_every_page_and_event():
    overloaded = replace(PLAN, voyages=(replace(FIRST, calls=(Call("ROQ", ("BK101",)),)), SECOND, THIRD))
    broken, stale = files(NETWORK, overloaded), files(out_of_date=True)
    for pages, warning in ((broken, "This plan breaks"), (stale, "OUT OF DATE")):
        assert all(warning in page for name, page in pages.items() if name.endswith(".html"))
        assert {event["STATUS"] for event in events(pages["vessel-Pearl-1.ics"]).values()} == {"TENTATIVE"}
    assert "on a vessel of 96 TEU" in broken["vessel-Pearl-1.html"]
    assert "on a vessel of 96 TEU" not in broken["port-Xiaolan.html"]


def test_orders_sent_in_one_language_are_unchanged_in_the_other():
    network, plan = CASES["week"]
    with speaking("zh"):
        sent = from_data(Orders, to_data(dispatch(network, plan).orders))
        port, ship = plain(network.ports[1].label), plain(evaluate(network, plan).voyages[1].ship_label)
        chinese = files(network, plan, sent=sent)
        assert not dispatch(network, plan, sent=sent).changed_pages
    assert sent == dispatch(network, plan).orders and not dispatch(network, plan, sent=sent).changed_pages
    assert not port.isascii() and port in text(chinese[f"port-{port}.html"])
    assert ship in text(chinese["hauliers.html"])
    calendar = next(data for name, data in chinese.items() if name.endswith(".ics"))
    assert f"LOCATION:{port}" in calendar
    for page in (text(data) for name, data in chinese.items() if name.startswith(("port", "hauliers"))):
        assert set(re.findall("[A-Za-z]{3,}", page)) == {"TEU"}
