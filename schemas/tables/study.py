"""The study as tables, and the predictions that it asks for.

Settings are split by who reads them, so that changing one leaves the others' results alone.
"""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "epochs",
        grain="month and R12",
        about="The months and sunspot numbers that the study uses.",
        citation="the study",
        id="epoch_id",
        key=("year", "month", "r12"),
        nullable=("year",),
        scope="run",
    ),
    Table(
        "path_ends",
        grain="path",
        about="Circuits with the same ends share one path.",
        citation="the study",
        id="path_id",
        key=("tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path"),
    ),
    Table(
        "circuits",
        grain="circuit",
        about="Named circuits, one for each point of an area, and those of interferers.",
        citation="the study",
        id="circuit_id",
        key=("path_id", "circuit"),
        given=("role", "area", "tx_station", "rx_station"),
        nullable=("area", "tx_station", "rx_station"),
    ),
    Table(
        "transmitters",
        grain="circuit",
        about="The power fed to the antenna.",
        citation="the study",
        key=("circuit_id",),
        given=("power_kw",),
    ),
    Table(
        "antennas",
        grain="antenna model",
        about="The models that `tx_antennas` and `rx_antennas` install.",
        citation="the study",
        id="antenna_id",
        key=("antenna_model",),
    ),
    *(
        Table(
            f"{end}_antennas",
            grain="circuit and band",
            about=f"The {role} antennas. Where two bands meet, the lower one serves.",
            citation="the study",
            key=("circuit_id", "from_mhz"),
            given=("to_mhz", "antenna_id", "bearing_deg", "gain_offset_db", "null_depth_db"),
            nullable=("bearing_deg", "null_depth_db"),
        )
        for end, role in (("tx", "transmitting"), ("rx", "receiving"))
    ),
    Table(
        "elevation_limits",
        grain="circuit",
        about="The lowest take-off angle that the sites allow.",
        citation="the study",
        key=("circuit_id",),
        given=("min_elevation_deg",),
        nullable=("min_elevation_deg",),
    ),
    Table(
        "bandwidths",
        grain="circuit",
        about="The bandwidth in which noise is received.",
        citation="the study",
        key=("circuit_id",),
        given=("bandwidth_hz",),
    ),
    Table(
        "noise_environments",
        grain="circuit",
        about="Man-made noise at the receiver, as the line c − d log f.",
        citation="P.372",
        key=("circuit_id",),
        given=(
            "noise_environment",
            "man_made_1mhz_db",
            "man_made_slope_db",
            "du_man_made_db",
            "dl_man_made_db",
        ),
    ),
    Table(
        "grades",
        grain="circuit and grade of service",
        about="The S/N that the service needs.",
        citation="P.842 Table 1, step 10",
        id="grade_id",
        key=("circuit_id", "grade"),
        given=("main_grade", "required_snr_db"),
    ),
    Table(
        "time_percentages",
        grain="circuit and percentage",
        about="The percentages of time for which S/N is wanted.",
        citation="the study",
        key=("circuit_id", "time_pct"),
        given=("normal_quantile",),
    ),
    Table(
        "timetables",
        grain="timetable, epoch, hour and frequency",
        about="When, and on which frequencies, circuits are to be predicted.",
        citation="the study",
        key=("timetable_id", "epoch_id", "hour_utc", "frequency_mhz"),
    ),
    Table(
        "circuit_timetables",
        grain="circuit and timetable",
        about="Which timetables each circuit follows.",
        citation="the study",
        key=("circuit_id", "timetable_id"),
        given=("path_id",),
    ),
    Table(
        "path_hours",
        grain="path, epoch and hour",
        about="The hours at which any circuit needs the path.",
        citation="the study",
        id="path_hour_id",
        key=("path_id", "epoch_id", "hour_utc"),
    ),
    Table(
        "requests",
        grain="prediction",
        about="Every prediction that the study asks for.",
        citation="the study",
        id="prediction_id",
        key=("path_hour_id", "circuit_id", "frequency_mhz"),
    ),
)
