"""The hours that sg3-plus averages, the user's measurements, and the correction that they give."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import count, decibels, percentage
from skywave.schemas.glossary.signal import FIELD_UNIT

COLUMNS = (
    count("hours_later", "Hours after the prediction's own hour", low=-1, high=1),
    Column(
        "averaged_hour_utc", "int8", "One of the three hours that are averaged", "h UTC", "", 0, 23
    ),
    decibels("own_hour_dbuv_m", "Field strength of one hour by itself", "E′", FIELD_UNIT),
    decibels("own_hour_power_dbw", "Receiver power of one hour by itself", "Pr′", "dBW"),
    decibels("measured_dbuv_m", "Monthly median of the measured field strength", "", FIELD_UNIT),
    count("reading_count", "Single readings behind the median, where given", low=1, high=10**9),
    decibels("predicted_dbuv_m", "Field strength that the method predicts for it", "E", FIELD_UNIT),
    decibels("residual_db", "Measured less predicted field strength", "r"),
    count("history_months", "Earlier months of measurements behind the correction", "T", high=4),
    decibels("path_bias_db", "The part of the correction that the whole path shares", "b0"),
    decibels("frequency_bias_db", "The correction for this frequency, at any hour", "b1"),
    decibels("correction_db", "What earlier months' measurements add to the signal", "b"),
    decibels("corrected_dbuv_m", "Field strength with the correction", "", FIELD_UNIT),
    decibels("corrected_snr_db", "Median S/N with the correction", ""),
    percentage("corrected_bcr_pct", "Basic circuit reliability with the correction"),
    decibels("corrected_residual_db", "Measured less corrected field strength", ""),
)
