"""A run's features as GeoJSON (RFC 7946) for QGIS, or as KML for Google Earth."""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement

from skywave.catalog.coverage.features import Feature, Layer

# Google Earth joins corners the short way round the globe, so it is given no wider polygons.
KML_WIDEST_DEG = 90

# From the lowest contour to the highest, as in the report.
_SHADES = ("f5f9d8", "e4f3bf", "c9e9bb", "a5dbbc", "7fccc1", "5db8c8", "459fc7", "3a84bd", "3a68b0")
_MARKS = {"interferer": "cc79a7", "transmitter": "d55e00", "circuit": "d55e00"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _colour(feature: Feature) -> str:
    if feature.shade is None:
        return _MARKS.get(feature.properties["kind"], "ffffff")
    return _SHADES[round(feature.shade * (len(_SHADES) - 1))]


def write_geojson(layers: Sequence[Layer], study: str, run_id: str, file: Path) -> None:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": feature.geometry, "coordinates": feature.coordinates},
            "properties": feature.properties
            | {"run_id": run_id}
            | ({} if feature.shade is None else {"fill": f"#{_colour(feature)}"}),
        }
        for layer in layers
        for feature in layer.features
    ]
    collection = {"type": "FeatureCollection", "name": study, "features": features}
    text = json.dumps(collection, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    file.write_text(text + "\n", encoding="utf-8")


def write_kml(layers: Sequence[Layer], study: str, run_id: str, file: Path) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document", name=study, description=f"skywave run {run_id}")
    for layer in layers:
        # Google Earth reads a description as HTML, so users' names go only in names and data.
        folder = _add(document, "Folder", name=f"{layer.name}: {layer.about}")
        for feature in layer.features:
            _placemark(folder, feature)
    ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


def _add(parent: Element, tag: str, **texts: object) -> Element:
    made = SubElement(parent, tag)
    for name, text in texts.items():
        SubElement(made, name).text = _NOT_IN_XML.sub("\ufffd", str(text))
    return made


def _placemark(folder: Element, feature: Feature) -> None:
    placemark = _add(folder, "Placemark", name=feature.properties["name"])
    style, rgb = _add(placemark, "Style"), _colour(feature)
    bgr = rgb[4:] + rgb[2:4] + rgb[:2]
    data = _add(placemark, "ExtendedData")
    for name, value in feature.properties.items():
        if value is not None and name != "name":
            _add(data, "Data", value=value).set("name", name)
    if feature.geometry == "Point":
        _add(style, "IconStyle", color=f"ff{bgr}")
        _add(placemark, "Point", coordinates=_listed([feature.coordinates]))
        return
    pieces = _add(placemark, "MultiGeometry")
    if feature.geometry == "MultiLineString":
        _add(style, "LineStyle", color=f"ff{bgr}", width=2)
        for line in feature.coordinates:
            _add(pieces, "LineString", tessellate=1, coordinates=_listed(line))
        return
    _add(style, "PolyStyle", color=f"a0{bgr}", outline=0)
    for rings in feature.coordinates:
        polygon = _add(pieces, "Polygon", tessellate=1)
        for number, ring in enumerate(rings):
            boundary = _add(polygon, "innerBoundaryIs" if number else "outerBoundaryIs")
            _add(boundary, "LinearRing", coordinates=_listed(ring))


def _listed(corners: Iterable[Any]) -> str:
    return " ".join(f"{lon:.8f},{lat:.8f}" for lon, lat in corners)
