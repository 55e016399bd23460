-- Pollutants are stored as columns. Each becomes a row here.
SELECT x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, t.scope, x.stage,
       p.pollutant,
       sum(CASE p.pollutant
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
           WHEN 'benzene' THEN x.benzene_t
           WHEN 'ethylene' THEN x.ethylene_t
           WHEN 'formaldehyde' THEN x.formaldehyde_t
       END) AS tonnes
FROM interface_lceim_emissions AS x
JOIN common_technology_detail AS t ON t.technology = x.technology
CROSS JOIN common_pollutant AS p
GROUP BY x.policy, x.scenario, x.region, x.year, t.vehicle_type, t.size, t.fuel, t.drivetrain, t.scope, x.stage,
         p.pollutant
