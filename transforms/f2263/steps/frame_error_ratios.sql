-- F.2263 §5.7: a frame is right only if every one of its bits is.
select
    run_id,
    circuit_id,
    1 - pow(1 - bit_error_ratio, frame_bits) as frame_error_ratio
from frame_formats
