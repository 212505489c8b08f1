select circuit, bit_error_ratio, frame_bits, frame_error_ratio, circuit_id
from frame_error_ratios
join frame_formats using (circuit_id)
join circuits using (circuit_id)
