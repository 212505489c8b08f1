-- Φ, the solar flux at 10.7 cm that goes with a sunspot number. P.1239.
create macro solar_flux(r12) as 63.7 + 0.728 * r12 + 0.00089 * r12 ** 2;

-- The product A B C in foE⁴: the factors for solar activity, season and latitude. P.1239.
create macro foe_daily_factor(lat, noon_zenith_deg, r12) as
    (1 + 0.0094 * (solar_flux(r12) - 66))
    * case
        when abs(lat) < 32
            then cosd(least(noon_zenith_deg, 80)) ** (-1.93 + 1.92 * cosd(lat))
                * (23 + 116 * cosd(lat))
        else cosd(least(noon_zenith_deg, 80)) ** (0.11 - 0.49 * cosd(lat)) * (92 + 35 * cosd(lat))
    end;

-- The exponent of the factor D in foE⁴. P.1239.
create macro foe_exponent(lat) as case when abs(lat) <= 12 then 1.31 else 1.2 end;

-- D in foE⁴: the factor for the time of day. With no sunset, only χ counts at night. P.1239.
create macro foe_hourly_factor(lat, zenith_deg, since_sunset_h) as case
    when zenith_deg <= 73 then cosd(zenith_deg) ** foe_exponent(lat)
    when zenith_deg < 90
        then cosd(zenith_deg - 6.27e-13 * (zenith_deg - 50) ** 8) ** foe_exponent(lat)
    else 0.072 ** foe_exponent(lat) * exp(greatest(-1.4 * since_sunset_h, 25.2 - 0.28 * zenith_deg))
end;

-- foE in MHz: foE⁴ = A B C D, with a floor at night. P.1239.
create macro e_critical_frequency(lat, declination, zenith_deg, since_sunset_h, r12) as greatest(
    foe_daily_factor(lat, noon_zenith(lat, declination), r12)
        * foe_hourly_factor(lat, zenith_deg, since_sunset_h),
    0.004 * (1 + 0.021 * solar_flux(r12)) ** 2
) ** 0.25;

-- A value that is linear in R12, from those at R12 = 0 and 100.
create macro linear_in_r12(at_0, at_100, r12) as at_0 * (1 - r12 / 100) + at_100 * (r12 / 100);

-- foF1 in MHz, at an unsigned geomagnetic latitude. It is null where the Sun is too low. P.1239.
create macro f1_critical_frequency(lat, zenith_deg, r12) as case
    when zenith_deg < 90 and zenith_deg <= linear_in_r12(50 + 0.348 * lat, 38.7 + 0.509 * lat, r12)
        then linear_in_r12(
            4.35 + 0.0058 * lat - 0.00012 * lat ** 2, 5.35 + 0.011 * lat - 0.00023 * lat ** 2, r12
        ) * cosd(zenith_deg) ** (0.093 + 0.00461 * lat - 0.000054 * lat ** 2 + 0.00031 * r12)
end;
