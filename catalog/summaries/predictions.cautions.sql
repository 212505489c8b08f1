-- These lie outside the model's competence. The column `cautions` marks each prediction.
with cautioned as (
    select circuit_id, 'above the HPF, so seldom usable whatever its BCR' as caution
    from requests
    join operational_mufs using (path_hour_id, circuit_id)
    where frequency_mhz > hpf_mhz
    union all
    select circuit_id, caution from requests join path_cautions using (path_hour_id)
    union all
    select circuit_id, caution from requests join antenna_cautions using (circuit_id, frequency_mhz)
)

select caution, count(*) as "circuits or points", sum(predictions)::bigint as predictions
from (select circuit_id, caution, count(*) as predictions from cautioned group by all)
group by caution
order by caution
