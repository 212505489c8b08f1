-- fD, the share of the way from the zenith's MUF to that of a 4,000 km hop. P.533-14 §5.3.
create macro hop_share(d) as d * (29.1996868566837e-6 + d * (87.4376851991085e-9 + d * (
    22.0776941764705e-12 + d * (102.342990689362e-15 + d * (-92.4986988833091e-18 + d * (
        25.8520201885984e-21 - d * 2.40074637494790e-24
    )))
)));

-- A terminal's zone of latitude in P.533 Table 4.
create macro latitude_zone(lat) as
    case when lat > 35 then 'north' when lat < -35 then 'south' else 'low' end;
