"""Groups of circuits, and the few frequencies that serve each best."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import count, label, percentage, row_id

COLUMNS = (
    row_id("frequency_group_id", "a group of circuits that share their frequencies"),
    label("frequency_group", "Name of the group of circuits"),
    count("most_frequencies", "Largest number of frequencies to choose", low=1),
    count("set_size", "Number of frequencies in the set", "N", low=1),
    label("set_frequencies_mhz", "The set's frequencies, lowest first"),
    percentage("usable_bcr_pct", "BCR, or 0 above the HPF"),
    percentage("link_reliability_pct", "A circuit's mean BCR on each hour's best of the set"),
    percentage("set_reliability_pct", "The group's mean BCR on each hour's best of the set"),
    Column("added_reliability_pct", "float32", "Gain over the best set of one fewer", "%"),
    percentage("all_listed_reliability_pct", "The group's mean BCR on each hour's best of all"),
    label("worst_circuit", "The circuit that the set serves worst"),
    percentage("worst_link_reliability_pct", "link_reliability_pct of the worst circuit"),
)
