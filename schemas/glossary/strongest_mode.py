"""The mode that brings the most power to the receiver."""

from skywave.schemas.glossary._forms import angle, count, label

COLUMNS = (
    label(
        "strongest_layer",
        "Layer of the strongest mode, or the long-path model's composite mode",
        "E",
        "F2",
        "composite",
    ),
    count("strongest_hops", "Hops of the strongest mode", low=1),
    label("strongest_mode", "Strongest mode, such as 2F2. Beyond 9,000 km it is 'composite'"),
    angle("take_off_deg", "Take-off angle of the strongest mode", "Δ", -90, 90),
)
