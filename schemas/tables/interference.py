"""Service areas, interference and compatibility."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

_AREA_HOUR = ("area", "epoch_id", "hour_utc", "grade")
BASIC_SERVICE = {
    "point_count": "P.842 §5",
    "bsr_pct": "P.842 §5",
    "area_reliability_pct": "P.842 Appendix 1",
}
OVERALL_SERVICE = {
    "osr_pct": "P.842 §6",
    "overall_area_reliability_pct": "P.842 §6, Appendix 1",
    "tsc_pct": "P.842 §8",
    "asc_pct": "P.842 §8",
}
_SIR = ("interference_dbw", "sir_db", "sir_upper_decile_db", "sir_lower_decile_db")

TABLES = (
    Table(
        "service_targets",
        grain="area",
        about="The shares of its points and of the time in which an area is to be served.",
        citation="P.842 §5, §8",
        key=("area",),
        given=("service_area_pct", "service_time_pct"),
        scope="run",
    ),
    Table(
        "service_reliability",
        grain="area, epoch, hour and grade of service",
        about="Reception reliability summed up over an area's points, which all weigh the same.",
        citation="P.842 §5",
        key=_AREA_HOUR,
        derived=BASIC_SERVICE,
        scope="run",
    ),
    Table(
        "services",
        grain="circuit or area that has interferers, or requirement of a schedule",
        about="The S/I that it needs. Without a grade, each of its circuits' grades counts.",
        citation="P.842 Table 3, step 11",
        id="service_id",
        key=("service_kind", "service"),
        given=("required_sir_db", "grade"),
        nullable=("grade",),
        scope="run",
    ),
    Table(
        "service_points",
        grain="service and wanted circuit",
        about="The circuit to each of a service's receivers.",
        citation="the study",
        key=("circuit_id", "service_id"),
    ),
    Table(
        "interferers",
        grain="service, wanted frequency and interferer",
        about="Who interferes with whom, and on which frequency.",
        citation="P.842 Table 3, step 3",
        id="interferer_id",
        key=("service_id", "frequency_mhz", "interferer"),
        given=("interfering_frequency_mhz", "relative_protection_db"),
        scope="run",
    ),
    Table(
        "interfering_circuits",
        grain="wanted circuit and interferer",
        about="The circuit by which the interferer reaches the wanted receiver.",
        citation="the study",
        key=("circuit_id", "interferer_id"),
        given=("interfering_circuit_id",),
    ),
    Table(
        "situations",
        grain="service, epoch, hour, frequency and set of interferers",
        about="With an interferer_id, that one alone. Without, all that are on the air together. "
        "Only a schedule's have minutes.",
        citation="P.842 Appendix 1, note 3",
        id="situation_id",
        key=("service_id", "epoch_id", "hour_utc", "frequency_mhz", "situation"),
        given=("interferer_id", "minutes"),
        nullable=("interferer_id", "minutes"),
        scope="run",
    ),
    Table(
        "situation_interferers",
        grain="situation and interferer",
        about="The interferers whose powers are summed.",
        citation="the study",
        key=("situation_id", "interferer_id"),
        scope="run",
    ),
    Table(
        "interfering_signals",
        grain="wanted prediction and interferer",
        about="The interferer's power at the wanted receiver. Null if none of its modes counts.",
        citation="P.842 Table 3",
        key=("prediction_id", "interferer_id"),
        given=("interfering_prediction_id",),
        derived={
            "interference_dbw": "P.842 Table 3, steps 2 and 3",
            "du_interference_db": "P.842 Table 3, step 8",
            "dl_interference_db": "P.842 Table 3, step 5",
        },
        nullable=("interference_dbw",),
    ),
    Table(
        "sir",
        grain="wanted prediction and situation",
        about="The signal-to-interference ratio. Null where either signal is missing.",
        citation="P.842 Table 3",
        key=("prediction_id", "situation_id"),
        derived={
            name: f"P.842 Table 3, step {step}"
            for name, step in zip(_SIR, (4, 4, 7, 10), strict=True)
        },
        nullable=_SIR,
        may_lack=("own_fading",),
    ),
    Table(
        "overall_reliability",
        grain="wanted prediction, situation and grade of service",
        about="How often the required S/N and S/I are reached. There is no CC where BCR is 0.",
        citation="P.842 §6, §8",
        key=("prediction_id", "situation_id", "grade_id"),
        given=("path_hour_id", "circuit_id"),
        derived={
            "sir_margin_db": "P.842 Table 3, step 12",
            "icr_pct": "P.842 Table 3, step 12",
            "bcr_pct": "P.842 Table 3, step 13",
            "ocr_pct": "P.842 Table 3, step 14",
            "cc_pct": "P.842 §8",
        },
        nullable=("sir_margin_db", "cc_pct"),
    ),
    Table(
        "overall_reception_reliability",
        grain="circuit, epoch, hour and grade of service",
        about="How often at least one of the circuit's frequencies works, against all interferers.",
        citation="P.842 §4, §6",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={"orr_pct": "P.842 §4, §6"},
    ),
    Table(
        "service_compatibility",
        grain="area that has interferers, epoch, hour and grade of service",
        about="What is left of the service. There is no TSC or ASC where there was no service.",
        citation="P.842 §6, §8",
        key=_AREA_HOUR,
        derived=OVERALL_SERVICE,
        nullable=("tsc_pct", "asc_pct"),
        scope="run",
    ),
)

VIEWS = (
    View(
        "area_services",
        grain="area, epoch, hour and grade of service",
        about="Service and area reliability. The overall figures need interferers.",
        key=("area", *WHEN, "grade"),
        columns=(
            "area", *WHEN, "grade", "service_area_pct", "service_time_pct", *BASIC_SERVICE,
            *OVERALL_SERVICE, "epoch_id",
        ),
    ),
    View(
        "interference",
        grain="wanted circuit, epoch, hour, frequency and grade of service",
        about="A circuit against all its interferers together. ORR is over all its frequencies.",
        key=("circuit", *WHEN, "frequency_mhz", "grade"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "grade", "area", "rx_lat", "rx_lon",
            "receiver_power_dbw", *_SIR, "required_sir_db", "bcr_pct", "icr_pct", "orr_pct",
            "cc_pct", "ocr_pct", "prediction_id", "situation_id", "grade_id",
        ),
    ),
    View(
        "single_interference",
        grain="service, wanted circuit, epoch, hour, frequency, grade of service and interferer",
        about="A circuit, or a requirement's test point, against each interferer alone.",
        key=("service", "circuit", *WHEN, "frequency_mhz", "grade", "interferer"),
        columns=(
            "service", "circuit", *WHEN, "frequency_mhz", "grade", "interferer", "rx_lat", "rx_lon",
            "interfering_frequency_mhz", "relative_protection_db", "minutes", "receiver_power_dbw",
            *_SIR, "required_sir_db", "bcr_pct", "icr_pct", "cc_pct", "ocr_pct", "prediction_id",
            "interfering_prediction_id", "situation_id", "grade_id",
        ),
    ),
)  # fmt: skip
