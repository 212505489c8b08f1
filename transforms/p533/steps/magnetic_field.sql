-- P.1239: the field of 1960, summed over its spherical harmonics.
with places as (
    select run_id, point_id, lat, lon from points
),

fields as (
    select
        run_id, point_id,
        magnetic_dip(down, north, east, degree, 100) as dip100_deg,
        gyrofrequency(down, north, east, degree, 100) as gyro100_mhz,
        magnetic_dip(down, north, east, degree, 300) as dip300_deg,
        gyrofrequency(down, north, east, degree, 300) as gyro300_mhz
    from field_harmonics('places')
    group by run_id, point_id
)

select
    run_id, point_id, dip100_deg, gyro100_mhz, dip300_deg, gyro300_mhz,
    abs(gyro100_mhz * sind(dip100_deg)) as longitudinal_gyro_mhz  -- fL of P.533 (20)
from fields
