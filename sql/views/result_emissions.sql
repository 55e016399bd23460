-- Pollutants are stored as columns. They are summed first, which is quicker, and then each becomes a row.
SELECT x.policy, x.scenario, x.region, x.year, x.vehicle_type, x.size, x.fuel, x.drivetrain, x.scope, x.stage,
       p.pollutant,
       CASE p.pollutant
           WHEN 'co2' THEN x.co2_t
           WHEN 'co2_biogenic' THEN x.co2_biogenic_t
           WHEN 'ch4' THEN x.ch4_t
           WHEN 'n2o' THEN x.n2o_t
           WHEN 'co' THEN x.co_t
           WHEN 'nox' THEN x.nox_t
           WHEN 'so2' THEN x.so2_t
           WHEN 'nmvoc' THEN x.nmvoc_t
           WHEN 'pm10' THEN x.pm10_t
           WHEN 'pm25' THEN x.pm25_t
           WHEN 'pm_over10' THEN x.pm_over10_t
           WHEN 'black_carbon' THEN x.black_carbon_t
           WHEN 'benzene' THEN x.benzene_t
           WHEN 'ethylene' THEN x.ethylene_t
           WHEN 'formaldehyde' THEN x.formaldehyde_t
       END AS tonnes
FROM (
    SELECT e.policy, e.scenario, e.region, e.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, t.scope, e.stage,
           sum(e.co2_t) AS co2_t,
           sum(e.co2_biogenic_t) AS co2_biogenic_t,
           sum(e.ch4_t) AS ch4_t,
           sum(e.n2o_t) AS n2o_t,
           sum(e.co_t) AS co_t,
           sum(e.nox_t) AS nox_t,
           sum(e.so2_t) AS so2_t,
           sum(e.nmvoc_t) AS nmvoc_t,
           sum(e.pm10_t) AS pm10_t,
           sum(e.pm25_t) AS pm25_t,
           sum(e.pm_over10_t) AS pm_over10_t,
           sum(e.black_carbon_t) AS black_carbon_t,
           sum(e.benzene_t) AS benzene_t,
           sum(e.ethylene_t) AS ethylene_t,
           sum(e.formaldehyde_t) AS formaldehyde_t
    FROM interface_lceim_emissions AS e
    JOIN common_technology_detail AS t ON t.technology = e.technology
    GROUP BY e.policy, e.scenario, e.region, e.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, t.scope, e.stage
) AS x
CROSS JOIN common_pollutant AS p
-- A pollutant that the region has no data for has no row.
WHERE CASE p.pollutant
          WHEN 'nmvoc' THEN x.nmvoc_t
          WHEN 'pm_over10' THEN x.pm_over10_t
          WHEN 'black_carbon' THEN x.black_carbon_t
          WHEN 'benzene' THEN x.benzene_t
          WHEN 'ethylene' THEN x.ethylene_t
          WHEN 'formaldehyde' THEN x.formaldehyde_t
          ELSE 0
      END IS NOT NULL
