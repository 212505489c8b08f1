"""What `planning` adds: the LUF, P.1240's MUFs, mode delays and frequency plans."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.ionosphere import LAYERS
from skywave.schemas.tables.views import WHEN

TABLES = (
    Table(
        "planned_circuits",
        grain="circuit with `planning`",
        about="The circuits whose LUF and P.1240 MUFs are wanted.",
        citation="the study",
        key=("circuit_id",),
    ),
    Table(
        "timed_circuits",
        grain="circuit with `planning` or a digital system's windows",
        about="The circuits whose mode delays are wanted.",
        citation="the study",
        key=("circuit_id",),
    ),
    Table(
        "plan_targets",
        grain="circuit with `planning`",
        about="The reliability that the frequency plan seeks.",
        citation="the study",
        key=("circuit_id",),
        given=("wanted_reliability_pct",),
    ),
    Table(
        "snr_scans",
        grain="circuit with `planning`, epoch, hour and 0.1 MHz that its antennas serve",
        about="S/N from 2 to 30 MHz, by the steps that make `snr`. Null where no mode counts.",
        citation="P.533 §9",
        key=("path_hour_id", "circuit_id", "frequency_mhz"),
        beyond_sql="It runs the steps from `mode_selection` to `snr` again, on 281 frequencies.",
        derived={"snr_db": "P.533 (39)"},
        nullable=("snr_db",),
    ),
    Table(
        "lufs",
        grain="circuit with `planning`, epoch, hour and grade of service",
        about="The lowest frequency in `snr_scans` that reaches the required S/N.",
        citation="P.533 §9",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={
            "luf_mhz": "P.533 §9",
            "snr_at_luf_db": "P.533 (39)",
            "snr_below_luf_db": "P.533 (39)",
            "peak_snr_db": "P.533 (39)",
            "no_luf_because": "P.533 §9",
        },
        nullable=("luf_mhz", "snr_at_luf_db", "snr_below_luf_db", "peak_snr_db", "no_luf_because"),
    ),
    Table(
        "mode_delays",
        grain="prediction and counted mode of a timed circuit",
        about="The ray by the mirror height that varies with frequency, and its delay.",
        citation="P.533 §5.1, §10.2.2, P.1240 Annex 2",
        key=("prediction_id", "mode_id"),
        derived={
            "ray_height_km": "P.533 (14)–(16), P.1240 Annex 2",
            "ray_elevation_deg": "P.533 (13)",
            "ray_length_km": "P.533 (19)",
            "delay_ms": "P.533 (41)",
        },
    ),
    Table(
        "p1240_points",
        grain="path with `planning`, epoch, hour and control point",
        about="The layers at the mid-point and, beyond its dmax, half a hop from each end.",
        citation="P.1240 Annex 1 §2, §3",
        key=("path_hour_id", "point"),
        derived={
            "hops": "P.1240 §3.2",
            "lat": "P.1240 §3.2",
            "lon": "P.1240 §3.2",
            **LAYERS,
            "fof1_mhz": "P.1239",
            "gyro300_mhz": "P.1239",
            "dmax_km": "P.1240 §2",
        },
        nullable=("fof1_mhz",),
    ),
    Table(
        "p1240_basic_mufs",
        grain="path with `planning`, epoch and hour",
        about="Each layer's basic MUF, and the highest. Null where a layer has no mode.",
        citation="P.1240 Annex 1 §1–§5",
        key=("path_hour_id",),
        derived={
            "e_factor": "P.1240 §5",
            "e_muf_mhz": "P.1240 §5",
            "f1_factor": "P.1240 §4",
            "f1_muf_mhz": "P.1240 §4",
            "f2_muf_mhz": "P.1240 §3",
            "muf_layer": "P.1240 §1",
            "p1240_basic_muf_mhz": "P.1240 §1",
        },
        nullable=("e_factor", "e_muf_mhz", "f1_factor", "f1_muf_mhz"),
    ),
    Table(
        "p1240_operational_mufs",
        grain="circuit with `planning`, epoch and hour",
        about="P.1240's own operational MUF, with its deciles.",
        citation="P.1240 Annex 1 §6–§8",
        key=("path_hour_id", "circuit_id"),
        derived={
            "operational_ratio": "P.1240 Table 1",
            "p1240_operational_muf_mhz": "P.1240 §6",
            "p1240_owf_mhz": "P.1240 §7",
            "p1240_hpf_mhz": "P.1240 §8",
        },
        may_lack=("own_operational_ratios",),
    ),
    Table(
        "p1240_o_wave_mufs",
        grain="path with `planning`, epoch and hour",
        about="The basic MUFs of the ordinary wave, which lack the term in the gyrofrequency.",
        citation="P.1240 Annex 1 §3.1",
        key=("path_hour_id",),
        derived={"f2_o_wave_muf_mhz": "P.1240 §3.1", "o_wave_muf_mhz": "P.1240 §1, §3.1"},
    ),
    Table(
        "planned_frequencies",
        grain="point-to-point circuit with `planning`, epoch, grade and frequency of its plan",
        about="The fewest listed frequencies that reach the aim at every hour that any does.",
        citation="P.842 §3, F.2263 §5.3",
        key=("circuit_id", "epoch_id", "grade_id", "frequency_mhz"),
        beyond_sql="The smallest set of frequencies that covers the hours is found by a search.",
        derived={"hours_reached": "P.842 Table 1, step 11"},
        reads_every=("hour_utc", "frequency_mhz"),
        may_lack=("effective_reliability",),
        corrections=(
            "A frequency does not serve an hour at which it is above the HPF, or at which "
            "interference or a modem's limits leave it short.",
        ),
    ),
    Table(
        "planned_hours",
        grain="point-to-point circuit with `planning`, epoch, hour and grade of service",
        about="Which frequency to use, even if it falls short. Null where none can work.",
        citation="P.842 §3, F.2263 §5.3",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={
            "hour_served": "F.2263 §5.3",
            "planned_frequency_mhz": "F.2263 §5.3",
            "planned_bcr_pct": "P.842 Table 1, step 11",
        },
        nullable=("planned_frequency_mhz", "planned_bcr_pct"),
        may_lack=("effective_reliability",),
        corrections=(
            "An hour that is short of the aim has a frequency too, none is above the HPF, S/N "
            "settles a tie, and interference and a modem's limits count.",
        ),
    ),
)

VIEWS = (
    View(
        "usable_frequencies",
        grain="circuit with `planning`, epoch, hour and grade of service",
        about="The band from the LUF to P.533's MUFs.",
        key=("circuit", *WHEN, "grade"),
        columns=(
            "circuit", *WHEN, "grade", "luf_mhz", "owf_mhz", "basic_muf_mhz",
            "operational_muf_mhz", "hpf_mhz", "required_snr_db", "snr_at_luf_db",
            "snr_below_luf_db", "peak_snr_db", "no_luf_because", "circuit_id", "path_hour_id",
            "grade_id",
        ),
    ),
    View(
        "muf_estimates",
        grain="circuit with `planning`, epoch and hour",
        about="P.1240's MUFs beside P.533's.",
        key=("circuit", *WHEN),
        columns=(
            "circuit", *WHEN, "distance_km", "e_muf_mhz", "f1_muf_mhz", "f2_muf_mhz", "muf_layer",
            "p1240_basic_muf_mhz", "basic_muf_mhz", "p1240_operational_muf_mhz",
            "operational_muf_mhz", "p1240_owf_mhz", "owf_mhz", "p1240_hpf_mhz", "hpf_mhz",
            "f2_o_wave_muf_mhz", "o_wave_muf_mhz",
            "circuit_id", "path_hour_id",
        ),
    ),
    View(
        "ray_paths",
        grain="prediction and counted mode of a timed circuit",
        about="Each mode's ray, delay and strength.",
        key=("circuit", *WHEN, "frequency_mhz", "layer", "hops"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "layer", "hops", "ray_height_km",
            "ray_elevation_deg", "ray_length_km", "delay_ms", "field_strength_dbuv_m",
            "prediction_id", "mode_id",
        ),
    ),
    View(
        "frequency_plans",
        grain="point-to-point circuit with `planning`, epoch, hour and grade of service",
        about="The best listed frequency, and the one to use of the fewest that serve the day.",
        key=("circuit", *WHEN, "grade"),
        columns=(
            "circuit", *WHEN, "grade", "wanted_reliability_pct", "hour_served",
            "planned_frequency_mhz", "planned_bcr_pct", "best_frequency_mhz", "best_bcr_pct",
            "hpf_mhz", "planned_reliability_pct", "shortfall", "circuit_id", "path_hour_id",
            "grade_id",
        ),
    ),
)  # fmt: skip
