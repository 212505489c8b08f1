"""The words of headings in French, Spanish and German, as the English ones."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# Each English word or phrase, and what stands for it, without accents. None is English too.
_FRENCH_AND_SPANISH = {
    "tx": "emetteur, emettrice, emission, emisor, emisora, emision, transmisor, transmisora, "
    "transmision, origine, origen, depart, desde",
    "rx": "recepteur, receptrice, reception, receptor, receptora, recepcion, destino, arrivee, "
    "vers, hasta",
    "name": "nom, nombre",
    "site": "lieu, lugar, emplacement, emplazamiento, sitio, ubicacion",
    "station": "estacion",
    "point": "punto",
    "call sign": "indicatif, indicativo, distintivo",
    "circuit": "liaison, circuito, enlace",
    "lat": "latitud",
    "lon": "longitud",
    "coordinates": "coordonnees, coordenadas",
    "locator": "localisateur, localizador",
    "month": "mois, mes, meses, fecha",
    "hour": "heure, heures, hora, horas",
    "utc": "tu",
    "sunspots": "nombre taches solaires, taches solaires, numero manchas solares, manchas solares",
    "frequency": "frequence, frequences, frecuencia, frecuencias",
    "power": "puissance, potencia",
    "w": "vatios",
    "antenna": "antena",
    "gain": "ganancia",
    "noise": "bruit, ruido, bruit artificiel, ruido artificial",
    "environment": "environnement, entorno",
    "bandwidth": "largeur bande, bande passante, ancho banda, anchura banda",
    "snr": "s b, rsb, s r, rapport s b, rapport signal bruit, relacion s n, relacion s r, "
    "relacion senal ruido",
    "required": "requis, necessaire, requerida, requerido, necesaria",
    "long path": "trajet long, long trajet, grand arc, trayecto largo, camino largo",
    "min": "minimal, minimale, minimo, minima",
    "elevation": "angle elevation, angle site, angulo elevacion, elevacion",
    "angle": "angulo",
    "deg": "degres, grados",
    "north": "nord, norte",
    "south": "sud, sur",
    "east": "est, este",
    "west": "ouest, oeste",
}
_GERMAN = {
    "tx": "sender, senders, von",
    "rx": "empfanger, empfaenger, empfangers, nach",
    "name": "bezeichnung",
    "tx name": "sendername, sendeort, sendestelle, senderstandort",
    "rx name": "empfangername, empfangsort, empfangsstelle, empfangerstandort",
    "site": "ort, standort",
    "point": "punkt",
    "call sign": "rufzeichen",
    "circuit": "strecke, funkstrecke, verbindung, funkverbindung",
    "lat": "breite, breitengrad",
    "lon": "lange, laenge, langengrad, laengengrad",
    "coordinates": "koordinaten",
    "month": "monat, monate, datum",
    "hour": "stunde, stunden, uhrzeit, zeit",
    "sunspots": "sonnenflecken, sonnenfleckenzahl, sonnenfleckenrelativzahl, relativzahl",
    "frequency": "frequenz, frequenzen, sendefrequenz",
    "power": "leistung, sendeleistung, senderleistung",
    "tx antenna": "sendeantenne",
    "rx antenna": "empfangsantenne",
    "gain": "gewinn, antennengewinn",
    "noise": "rauschen, rauschumgebung, storumgebung",
    "environment": "umgebung",
    "bandwidth": "bandbreite",
    "snr": "storabstand, rauschabstand, signal rausch verhaltnis",
    "required": "erforderlich, erforderlicher, erforderliches, benotigter, benotigtes",
    "long path": "langer weg",
    "min": "minimaler",
    "elevation": "erhebungswinkel, abstrahlwinkel",
    "deg": "grad",
    "south": "sued",
    "east": "ost",
}
_OTHERS = {"antenna": "antenne", "w": "watt", "kw": "kilowatt, kilowatts", "deg": "degree, degrees"}
_FILLERS = {
    *("de", "du", "des", "d", "l", "la", "le", "del", "el", "en", "der", "in", "of", "the"),
    *("geographique", "geografica", "geografische", "geographische", "geogr"),
}
# These are headings only by themselves.
_ALONE = {"de": "tx", "à": "rx"}
_MONTHS = (
    "janvier enero januar janv ene", "fevrier febrero februar fevr", "mars marzo marz maerz mrz",
    "avril abril avr abr", "mai mayo", "juin junio juni", "juillet julio juli juil",
    "aout agosto ago", "septembre septiembre", "octobre octubre oktober okt",
    "novembre noviembre", "decembre diciembre dezember dic dez",
)  # fmt: skip
_ENGLISH_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH_NAMES = {
    name: english
    for english, names in zip(_ENGLISH_MONTHS.split(), _MONTHS, strict=True)
    for name in names.split()
}


def _phrases(table: dict[str, str]) -> dict[str, str]:
    return {phrase: english for english, some in table.items() for phrase in some.split(", ")}


_ENGLISH = _phrases(_FRENCH_AND_SPANISH) | _phrases(_GERMAN) | _phrases(_OTHERS)
_PHRASE = re.compile(rf"\b(?:{'|'.join(sorted(_ENGLISH, key=len, reverse=True))})\b")


def plain_words(text: str) -> list[str]:
    """In lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°")).casefold()
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


@lru_cache(maxsize=4096)
def english_words(heading: str) -> tuple[str, ...]:
    if alone := _ALONE.get(heading.strip().lower()):
        return (alone,)
    text = " ".join(word for word in plain_words(heading) if word not in _FILLERS)
    return tuple(_PHRASE.sub(lambda found: _ENGLISH[found[0]], text).split())


def with_english_months(cell: str) -> str:
    return re.sub(
        r"([^\W\d_]+)(?:\.(?!\.))?",
        lambda found: _MONTH_NAMES.get("".join(plain_words(found[1])), found[0]),
        cell,
    )


def side_called_o(headings: Iterable[str]) -> str | None:
    """O is west in French and Spanish, and east in German. The headings show which is meant."""
    words = {word for heading in headings for word in plain_words(heading)}
    shown = [
        side
        for side, table in (("W", _FRENCH_AND_SPANISH), ("E", _GERMAN))
        if words & _phrases(table).keys() - {"sender", "emission", "reception", "nord", "sud"}
    ]
    return shown[0] if len(shown) == 1 else None
