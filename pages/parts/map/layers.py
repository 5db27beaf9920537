"""Turns the map's marks into a pydeck deck."""

import json
from base64 import b64encode
from functools import cached_property
from typing import Any

import numpy as np
import pydeck as pdk
from pydeck.bindings.json_tools import default_serialize

from pages.parts import colours
from pages.parts.map.ground.streets import base_map
from pages.parts.map.labels import FONT_PX
from pages.parts.map.marks import Marks

WATER = "#4f9fd4"
_PIXELS = pdk.types.String("pixels")  # pydeck takes a bare string for an expression
# The browser draws the letters, from the computer's own fonts. Naming the Chinese ones keeps it from
# mixing in Japanese forms. Without "auto", deck.gl draws ASCII only.
_FONTS = "Source Sans, Arial, Microsoft YaHei, PingFang SC, Noto Sans CJK SC, sans-serif"
_LETTERS = {"font_family": pdk.types.String(_FONTS), "character_set": pdk.types.String("auto")}
_SHAPES = {
    "arrow": '<path d="M10 10 60 32 10 54 20 32z"/>',
    "hub": '<path fill-rule="evenodd" d="M32 2 62 32 32 62 2 32zM32 23 23 32 32 41 41 32z"/>',
    "hub rim": '<path d="M32 1 63 32 32 63 1 32z"/>',
    "port": '<rect x="6" y="6" width="52" height="52" rx="9"/>',
    "import": '<path d="M4 10h56L32 60z"/>',
    "idle": '<path fill-rule="evenodd" d="M8 8h48v48H8zM18 18v28h28V18z"/>',
}
_ATLAS = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="64">{}</svg>'.format(
    64 * len(_SHAPES),
    "".join(f'<g transform="translate({64 * i})">{shape}</g>' for i, shape in enumerate(_SHAPES.values())),
)
_ICONS = {
    "icon_atlas": pdk.types.String(f"data:image/svg+xml;base64,{b64encode(_ATLAS.encode()).decode()}"),
    "icon_mapping": {
        name: {"x": 64 * i, "y": 0, "width": 64, "height": 64, "mask": True} for i, name in enumerate(_SHAPES)
    },
}
_TOOLTIP = {
    "text": "{tip}",
    "style": {"backgroundColor": "#1b2733", "color": "#ffffff", "borderRadius": "6px", "fontSize": "13px"},
}
_LABEL_BOX_PX = 80


class _Deck(pdk.Deck):  # type: ignore[misc]
    """pydeck indents its JSON, which takes ten times as long, and writes it anew each time."""

    @cached_property
    def _json(self) -> str:
        return json.dumps(self, default=default_serialize, separators=(",", ":"))

    def to_json(self) -> str:
        return self._json


def deck_of(
    marks: Marks, ink: str, paper: str, water: dict[str, Any] | None, streets: bool, dark: bool = False
) -> pdk.Deck:
    def layer(kind: str, name: str, **details: Any) -> pdk.Layer:
        return pdk.Layer(kind, marks.rows[name], id=name, **details)

    lines = {"get_path": "path", "get_color": "colour", "width_units": _PIXELS, "pickable": True}
    rings = {"get_position": "at", "get_radius": "radius", "stroked": True}
    rings |= {"radius_units": _PIXELS, "line_width_units": _PIXELS}
    icons = _ICONS | {"get_position": "at", "get_icon": "icon", "get_color": "colour"}
    layers = [
        # See-through, so that it suits both themes.
        pdk.Layer("GeoJsonLayer", water, id="water", stroked=False, get_fill_color=colours.rgba(WATER, 0.28)),
        layer("PathLayer", "roads", **lines | {"pickable": False}, get_width=1.2),
        layer("PathLayer", "lanes", **lines, get_width=1),
        layer(
            "ScatterplotLayer", "sources", **rings, get_fill_color="colour", get_line_color="edge",
            pickable=True,
        ),
        layer("IconLayer", "imports", **icons, get_size="size", pickable=True),
        layer("PathLayer", "flows", **lines, get_width="width", joint_rounded=True),
        layer("PathLayer", "voyages", **lines, get_width=marks.track_px, joint_rounded=True),
        layer("IconLayer", "arrows", **icons, get_angle="angle", get_size=7 + 3.2 * marks.track_px),
        layer("IconLayer", "rims", **icons | {"get_color": colours.rgba(paper)}, get_size="size"),
        layer("IconLayer", "ports", **icons, get_size="size", pickable=True),
        layer(
            "ScatterplotLayer", "left", **rings, filled=False, get_line_width=2,
            get_line_color=colours.rgba(colours.BAD),
        ),
        layer(
            "TextLayer", "badges", get_position="at", get_text="text", get_size=11, get_color=[255, 255, 255],
            **_LETTERS, font_weight=700, font_settings={"fontSize": 24}, pickable=True,
            background=True, get_background_color="colour", background_padding=[3, 2],
            background_border_radius=4, get_border_color=colours.rgba(paper), get_border_width=1,
        ),
        _names(marks, "minor names", colours.rgba(ink, 0.68), paper, FONT_PX - 1, 400),
        _names(marks, "port names", colours.rgba(ink), paper, FONT_PX, 600),
        _names(marks, "hub name", colours.rgba(ink), paper, FONT_PX + 2, 700),
    ]  # fmt: skip
    longitude, latitude = marks.view.degrees(np.zeros((1, 2)))[0]
    view = pdk.ViewState(longitude=longitude, latitude=latitude, zoom=marks.view.zoom, max_pitch=0)
    drawn = [layer for layer in layers if layer.data]
    return _Deck(drawn, initial_view_state=view, tooltip=_TOOLTIP, **base_map(streets, dark))


def _names(marks: Marks, name: str, colour: list[int], paper: str, size: int, weight: int) -> pdk.Layer:
    # deck.gl hides a text whose content box is too small on screen. A box measured in metres grows
    # with the zoom, so its height sets the zoom at which the label appears.
    def box(zoom: float, latitude: float) -> list[float]:
        metres_per_px = marks.view.metres_per_px_at(latitude)
        height_m = round(_LABEL_BOX_PX * metres_per_px / zoom * (1.5 if zoom == 1 else 1.02), 2)
        return [0, -height_m / 2, -1, height_m]

    rows = [row | {"box": box(row["zoom"], row["at"][1])} for row in marks.rows[name]]
    return pdk.Layer(
        "TextLayer", rows, id=name, get_position="at", get_text="text", get_pixel_offset="offset",
        get_text_anchor="anchor", get_content_box="box", content_cutoff_pixels=[0, _LABEL_BOX_PX],
        get_size=size, get_color=colour, **_LETTERS, font_weight=weight,
        font_settings={"sdf": True, "fontSize": 40, "buffer": 8, "radius": 12, "smoothing": 0.2},
        outline_width=7, outline_color=colours.rgba(paper, 0.9),
    )  # fmt: skip
