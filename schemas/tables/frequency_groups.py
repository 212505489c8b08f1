"""The best few frequencies for a group of circuits, over all their hours, months and R12."""

from skywave.schemas.declarations import Table, View

_SET = ("frequency_group_id", "set_size")

TABLES = (
    Table(
        "frequency_groups",
        grain="group of circuits",
        about="How many frequencies its circuits may share.",
        citation="the study",
        id="frequency_group_id",
        key=("frequency_group",),
        given=("most_frequencies",),
        scope="run",
    ),
    Table(
        "group_circuits",
        grain="group and circuit",
        about="The group's circuits, each with the grade of service that counts.",
        citation="the study",
        key=("frequency_group_id", "circuit_id"),
        given=("grade",),
        scope="run",
    ),
    Table(
        "group_candidates",
        grain="prediction and group that its circuit is in",
        about="What each frequency is worth at each hour. Above the HPF it is worth nothing.",
        citation="F.2263 §5.3",
        key=("prediction_id", "frequency_group_id"),
        given=("path_hour_id", "circuit_id", "frequency_mhz"),
        derived={"usable_bcr_pct": "F.2263 §5.3"},
    ),
    Table(
        "set_frequencies",
        grain="group, size of set and frequency of the best such set",
        about="The set with the highest mean BCR, where each hour uses the set's best frequency. "
        "The sizes stop where a further frequency would add nothing.",
        citation="F.2263 §5.3",
        key=(*_SET, "frequency_mhz"),
        beyond_sql="The best set is found by a search, which passes over the sets that cannot win.",
        reads_every=("prediction_id", "circuit_id", "path_hour_id", "frequency_mhz"),
        scope="run",
    ),
    Table(
        "set_link_reliability",
        grain="group, size of set and circuit",
        about="The BCR on each hour's best frequency of the set, over all months, hours and R12.",
        citation="F.2263 §5.3",
        key=(*_SET, "circuit_id"),
        derived={"epoch_hour_count": "F.2263 §5.3", "link_reliability_pct": "F.2263 §5.3"},
        scope="run",
    ),
    Table(
        "set_reliability",
        grain="group and size of set",
        about="The mean over the group's circuits, in which every hour of each weighs the same.",
        citation="F.2263 §5.3",
        key=_SET,
        derived={
            "set_reliability_pct": "F.2263 §5.3",
            "added_reliability_pct": "F.2263 §5.3",
            "all_listed_reliability_pct": "F.2263 §5.3",
            "worst_link_reliability_pct": "F.2263 §5.3",
        },
        scope="run",
    ),
)

VIEWS = (
    View(
        "frequency_sets",
        grain="group of circuits and number of frequencies",
        about="The best frequencies to share, what each further one adds, and the worst circuit.",
        key=("frequency_group", "set_size"),
        columns=(
            "frequency_group", "set_size", "set_frequencies_mhz", "set_reliability_pct",
            "added_reliability_pct", "all_listed_reliability_pct", "worst_circuit",
            "worst_link_reliability_pct", "frequency_group_id",
        ),
    ),
    View(
        "frequency_set_links",
        grain="group of circuits, number of frequencies and circuit",
        about="How well the group's best frequencies serve each of its circuits.",
        key=("frequency_group", "set_size", "circuit"),
        columns=(
            "frequency_group", "set_size", "circuit", "grade", "epoch_hour_count",
            "link_reliability_pct", "frequency_group_id", "circuit_id",
        ),
    ),
)  # fmt: skip
