-- An LF/MF interferer has the wanted circuit's frequency and receiver.
select pair.run_id, pair.lfmf_circuit_id, pair.lfmf_interferer_id
from lfmf_interferers as pair
join lfmf_circuits as wanted using (run_id, lfmf_circuit_id)
join lfmf_circuits as other
    on other.run_id = pair.run_id and other.lfmf_circuit_id = pair.lfmf_interferer_id
where wanted.frequency_khz != other.frequency_khz
    or wanted.rx_lat != other.rx_lat
    or wanted.rx_lon != other.rx_lon
