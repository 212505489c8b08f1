-- These lie outside the model's competence. The column `cautions` marks each prediction.
with by_circuit as (
    select circuit_id, 'above the HPF, so seldom usable whatever its BCR' as caution, count(*) as own
    from requests
    join operational_mufs using (path_hour_id, circuit_id)
    where frequency_mhz > hpf_mhz
    group by circuit_id
    union all
    select circuit_id, caution, count(*)
    from requests
    join path_cautions using (path_hour_id)
    group by circuit_id, caution
    union all
    select circuit_id, caution, count(*)
    from requests
    join antenna_cautions using (circuit_id, frequency_mhz)
    group by circuit_id, caution
)

select caution, count(*) as "circuits or points", sum(own)::bigint as predictions
from by_circuit
group by caution
order by caution
