"""Reliability once a modem's limits and interference are allowed for."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import percentage

COLUMNS = (
    percentage("modem_bcr_pct", "Digital reliability: the lower, if both methods give one", "BCR"),
    percentage("effective_reliability_pct", "Reliability with the modem and the interferers"),
    percentage("digital_brr_pct", "Reception reliability with the modem's limits", "BRR"),
    percentage("effective_reception_pct", "Effective reliability on all frequencies at once"),
    Column(
        "effective_best_mhz", "float64", "Best frequency by effective reliability", "MHz", "", 2, 30
    ),
    percentage("effective_best_pct", "Effective reliability on the best frequency", "R"),
    percentage("effective_series_pct", "Effective chance that all the route's links work", "Ns"),
    percentage("effective_path_lower_pct", "Effective path reliability, lower estimate"),
    percentage("effective_path_upper_pct", "Effective path reliability, upper estimate"),
    percentage("effective_network_pct", "Exact effective chance that at least one route works"),
    percentage("effective_r_lower_pct", "Effective communications reliability, lower estimate"),
    percentage("effective_r_upper_pct", "Effective communications reliability, upper estimate"),
    percentage("mean_effective_network_pct", "Mean of effective_network_pct"),
)
