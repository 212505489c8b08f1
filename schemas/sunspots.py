"""A month's sunspot number, with where it came from."""

from pydantic import BaseModel, ConfigDict, Field

from skywave.schemas.values import Month


class SunspotNumber(BaseModel):
    """The R12 that a run uses for a month, and the evidence that is stored with it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    month: Month
    r12: float = Field(ge=0, description="Version 1 smoothed number: the raw value × the factor.")
    raw_value: float = Field(ge=0, description="Version 2 smoothed number, as published.")
    factor: float = Field(gt=0, description="Ratio of version 1 to version 2.")
    forecast: bool = Field(description="Whether the value was forecast rather than observed.")
    source: str = Field(description="The file, or the URL without its credentials or query.")
    sha256: str = Field(description="Hash of the source's content.")
