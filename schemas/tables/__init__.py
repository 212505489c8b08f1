"""Every table and view. Each module here lists some in `TABLES` or `VIEWS`."""

from skywave.schemas.declarations import Table, View, collect
from skywave.schemas.glossary import GLOSSARY

TABLES: dict[str, Table] = collect(__name__, "TABLES")
VIEWS: dict[str, View] = collect(__name__, "VIEWS")

# The table whose rows each id column refers to.
OWNERS: dict[str, Table] = {table.id: table for table in TABLES.values() if table.id}
OWNERS |= {name: OWNERS[column.same_as] for name, column in GLOSSARY.items() if column.same_as}
