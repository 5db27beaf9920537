"""Small bookings that are alike, as one cargo that splits at no cost.

A step moves a few cargoes, and a few boxes never pay for a call or a voyage. Bundles do.
"""

from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints
from core.network import EPS, Network
from models.week.layout import Layout
from models.week.loads import Loads

_SMALL = 1 / 12  # of a vessel
_MANY, _FEW = 20, 12  # cargoes for each voyage: from which to bundle, and to which
_WORTH_IT = 0.6  # the most bundles for each cargo
_BLURS = 1e-6, 0.005, 0.01, 0.02, 0.04, 0.08  # how far a bundle's times may differ, as a share of the week
_PRICE_BLUR = 12  # prices may differ more, since they are averaged and times are not
_GOLDEN = (5**0.5 - 1) / 2


class Bundles(Layout):
    """Each has the tightest times of its members, and their mean price and weight."""

    def __init__(self, fine: Layout, bundle_of: Ints) -> None:
        """`bundle_of` is by source."""
        super().__init__(_joined(fine.network, bundle_of))
        self.fine, count = fine, self.source_count
        self._bundle_of = np.append(bundle_of, count + np.arange(len(fine.own_ports)))
        is_several = np.bincount(self._bundle_of) > 1
        self.split_cost[is_several] = 0
        road_cost = np.bincount(self._bundle_of, fine.road_price * np.maximum(fine.teu, EPS))
        self.road_price[is_several] = road_cost[is_several] / self.teu[is_several]
        # The largest first, and then heavy and light in turn, so that each part weighs about its share.
        weight_rank = fine.network.source_tonnes.argsort(kind="stable").argsort()
        turn = np.append(weight_rank * _GOLDEN % 1, np.zeros(len(fine.own_ports)))
        order = np.lexsort((turn, -fine.teu, self._bundle_of))
        self._members = np.split(order, np.bincount(self._bundle_of).cumsum()[:-1])

    def pack(self, loads: Loads) -> Loads:
        """The fine layout's loads, with one row for each bundle in a call."""
        teu, bundle = np.minimum(loads["teu"], self.fine.teu[loads["cargo"]]), self._bundle_of[loads["cargo"]]
        keys = np.column_stack([loads["voyage"], loads["call"], bundle])
        _, firsts, row_of = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        packed = loads[firsts]
        packed["cargo"], packed["teu"] = bundle[firsts], np.bincount(row_of, teu)
        return packed[firsts.argsort()]

    def unpack(self, loads: Loads) -> Loads:
        waiting = [members.tolist() for members in self._members]
        sizes, taken = self.fine.teu.tolist(), list[tuple[int, int, float]]()
        for row, (bundle, teu) in enumerate(loads[["cargo", "teu"]].tolist()):
            if len(self._members[bundle]) == 1:
                taken.append((row, waiting[bundle][0], teu))
                continue
            members, waiting[bundle] = waiting[bundle], []
            for cargo in members:
                if sizes[cargo] <= teu + EPS:
                    taken.append((row, cargo, sizes[cargo]))
                    teu -= sizes[cargo]
                else:
                    waiting[bundle].append(cargo)
        unpacked = loads[[row for row, _, _ in taken]]
        unpacked["cargo"], unpacked["teu"] = [row[1] for row in taken], [row[2] for row in taken]
        return unpacked


def make_bundles(layout: Layout) -> Bundles | None:
    """None unless the voyages would carry many small bookings, and enough of them are alike."""
    if not layout.source_count or layout.size <= _MANY * layout.usual_voyages:
        return None
    for blur in _BLURS:
        _, bundle_of = np.unique(_likeness(layout, blur), axis=0, return_inverse=True)
        if bundle_of.max() < _FEW * layout.usual_voyages:
            break
    return Bundles(layout, bundle_of) if bundle_of.max() < _WORTH_IT * layout.source_count else None


def _likeness(layout: Layout, blur: float) -> Floats:
    """A row for each source, equal for those that go together."""
    network, rows = layout.network, np.arange(layout.source_count)
    teu, (first, second) = network.source_teu, layout.lane_order[rows, :2].T
    has_lane = layout.lane_count[rows] > 0
    price = np.where(has_lane, layout.price[rows, first], 0)
    others = np.column_stack([layout.price[rows, second], layout.road_price[rows]])
    dearer = others - price[:, None]
    usual_price = np.median(abs(dearer[np.isfinite(dearer)])) if np.isfinite(dearer).any() else 0
    hours = np.column_stack([network.ready_h, np.minimum(network.deadline_h, layout.horizon_h)])
    span_h = hours[np.isfinite(hours)].max(initial=0)
    is_small = has_lane & (teu >= 1) & (teu <= _SMALL * network.capacity_teu[layout.vessels].mean())
    # Parts in twos can be made up of any boxes of 1 and 2 TEU. Other sizes keep to themselves.
    kinds = np.where(is_small, -1, rows), np.where(teu == 1, 2, teu), first, second
    return np.column_stack([
        *kinds, network.is_import, network.priority, network.aboard,
        np.round(dearer / (_PRICE_BLUR * blur * usual_price + EPS)), np.round(hours / (blur * span_h + EPS)),
    ])  # fmt: skip


def _joined(network: Network, bundle_of: Ints) -> Network:
    order = bundle_of.argsort(kind="stable")
    _, starts, counts = np.unique(bundle_of[order], return_index=True, return_counts=True)
    firsts = order[starts]

    def joined(how: np.ufunc, values: Floats) -> Floats:
        return np.asarray(how.reduceat(values[order], starts))

    return replace(
        network,
        sources=tuple(network.sources[first] for first in firsts),
        export_teu=joined(np.add, network.source_teu),
        source_tonnes=joined(np.add, network.source_tonnes),
        split_teu=np.where(counts > 1, joined(np.maximum, network.source_teu), network.split_teu[firsts]),
        lane_cost=joined(np.add, network.lane_cost),
        lane_price=network.lane_price[firsts],
        lane_hours=joined(np.maximum, network.lane_hours),
        at_port_h=joined(np.maximum, network.at_port_h),
        ready_h=joined(np.maximum, network.ready_h),
        deadline_h=joined(np.minimum, network.deadline_h),
        is_import=network.is_import[firsts],
        priority=network.priority[firsts],
        aboard=network.aboard[firsts],
    )
