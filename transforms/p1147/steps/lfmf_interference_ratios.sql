-- Interferers add in power. One of unknown strength leaves the sum unknown.
with sums as (
    select
        run_id,
        lfmf_night_id,
        count(wanted_to_interferer_db) = count(*) as all_known,
        sum(pow(10, -wanted_to_interferer_db::double / 10) order by lfmf_interferer_night_id)
            as medians,
        sum(pow(10, -wanted_to_interferer10_db::double / 10) order by lfmf_interferer_night_id)
            as deciles
    from lfmf_single_ratios
    group by run_id, lfmf_night_id
)

select
    run_id,
    lfmf_night_id,
    case when all_known then -10 * log10(medians) end as wanted_to_interference_db,
    case when all_known then -10 * log10(deciles) end as wanted_to_interference10_db
from sums
