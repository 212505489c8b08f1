-- A plan is the fewest frequencies that give the wanted reliability at every hour that any can. If it is 'none', no frequency reaches the aim: try more power, better antennas or a lower aim.
with plans as (
    select
        grade_id,
        epoch_id,
        string_agg(format('{:g}', frequency_mhz), ', ' order by frequency_mhz) as frequencies
    from planned_frequencies
    group by grade_id, epoch_id
)

select
    circuit,
    coalesce(year || '-', '') || printf('%02d', epochs.month) as month,
    r12 as "R12",
    grade,
    wanted_reliability_pct as "aim, %",
    coalesce(frequencies, 'none') as "plan, MHz",
    count(*) filter (not hour_served) as "hours short of the aim"
from planned_hours
join grades using (grade_id, circuit_id)
join plan_targets using (circuit_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id)
join epochs using (epoch_id)
left join plans using (grade_id, epoch_id)
where main_grade
group by circuit, epoch_id, year, epochs.month, r12, grade, wanted_reliability_pct, frequencies
order by circuit, epoch_id
