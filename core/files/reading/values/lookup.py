"""Which port or source a text means."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache

from core.files.reading.values.folding import fold, fold_name, squeeze
from core.geo import delta
from core.geo.delta import KnownPlace
from core.language import ENGLISH, in_language
from core.language.names import in_every_language

_CITY = re.compile(
    r"^(?:guangzhou|shenzhen|dongguan|foshan|zhuhai|zhongshan|jiangmen|zhaoqing|shunde|nanhai|hongkong"
    r"|sihui|广州|深圳|东莞|佛山|珠海|中山|江门|肇庆|顺德|南海|香港|澳门|四会|台山|开平)"
)
_PORT_WORDS = re.compile(r"^portof|(?:port|(?:container|rivertrade)?terminal|港区|港|(?:货箱|内河)?码头)$")
_ALSO_CALLED = {
    "HKHKG": ("Hong Kong", "香港", "Kwai Chung", "葵涌"),
    "MOMFM": ("Macau", "Macao", "澳门"),
    "CNHMN": ("Humen", "Shatian", "虎门", "沙田"),
    "CNDAY": ("Daya Bay", "Quanwan", "大亚湾"),
}


class Lookup:
    """An exact id first, then a name, then either as it might be retyped. 1 never means 01."""

    def __init__(self, rows: Iterable[tuple[str, str]], ports: bool = False) -> None:
        self.ids: set[str] = set()
        self._ports = ports
        self._by: defaultdict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self._rows = [(id_, in_language(ENGLISH, name)) for id_, name in rows]
        for id_, name in self._rows:
            self.ids.add(id_)
            self._by["name", name][id_] = self._by["id", fold(id_)][id_] = None
            self._by["folded", fold(name)][id_] = None
            self._by["typed", fold_name(id_)][id_] = self._by["typed", fold_name(name)][id_] = None
            if ports and (known := delta_port(id_) or delta_port(name)):
                self._by["delta", known.id][id_] = None

    def find(self, text: str) -> list[str]:
        """The ids that it could mean."""
        if text in self.ids:
            return [text]
        keys = [("name", text), ("id", fold(text)), ("folded", fold(text)), ("typed", fold_name(text))]
        keys = keys if text.strip() else []
        if not text.isascii() and ("name", text) not in self._by and text in self._translated:
            return self._translated[text]
        if self._ports and (known := delta_port(text)):
            keys.append(("delta", known.id))
        return next((list(self._by[key]) for key in keys if key in self._by), [])

    @cached_property
    def _translated(self) -> dict[str, list[str]]:
        """Built-in places as a file that we wrote in another language names them."""
        ids = defaultdict(list)
        for id_, name in dict.fromkeys(self._rows):
            for spelling in in_every_language(id_, name):
                ids[spelling].append(id_)
        return ids


@lru_cache(maxsize=4096)
def delta_port(text: str) -> KnownPlace | None:
    """The built-in port with this code or name, with or without its city and the word port."""
    key = squeeze(text[:80])
    for names in _delta_names():
        for form in (key, _stem(key), _stem(_CITY.sub("", key))):
            if len(names.get(form, ())) == 1:
                return next(iter(names[form]))
    return None


def _stem(key: str) -> str:
    return _PORT_WORDS.sub("", key)


@cache
def _delta_names() -> tuple[dict[str, set[KnownPlace]], ...]:
    """Whole names, and then names without their city."""
    whole, local = defaultdict(set), defaultdict(set)
    for port in delta.ports():
        for key in map(squeeze, (port.id, port.name, port.name_zh, *_ALSO_CALLED.get(port.id, ()))):
            whole[key].add(port)
            whole[_stem(key)].add(port)
            local[_stem(_CITY.sub("", key))].add(port)
    # What is left of some says nothing (Shunde New Port), or fits several (Huangpu).
    vague = {"", "new", "新", "huangpu"}
    return tuple({key: ports for key, ports in names.items() if key not in vague} for names in (whole, local))
