-- When: six_hop_limit
-- The table's rows change.
with orders as (
    select ordinary_orders.*
    from ordinary_orders
    join method_choices using (run_id)
    where not six_hop_limit or hops <= case layer when 'E' then 3 else 6 end
)
