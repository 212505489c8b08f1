-- Whether the mode of so many hops, or that of one fewer, leaves within 1° of the limit of 3°.
create macro near_3_deg(distance_km, hops, height_km) as
    distance_km > 2 * hops * ground_reach(4, height_km)
    or distance_km < 2 * (hops - 1) * ground_reach(2, height_km);
