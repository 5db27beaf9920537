"""Orders to hand out: a page for each master, each port and the hauliers, with no prices.

Schedule -> Orders -> paired with those last sent -> pages with marks -> HTML and calendars in a zip
"""

from core.orders.bundle import Dispatch, orders_zip
from core.orders.facts import Orders, orders_of, unsendable

__all__ = ["Dispatch", "Orders", "orders_of", "orders_zip", "unsendable"]
