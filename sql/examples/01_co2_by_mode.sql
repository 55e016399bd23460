-- How much fossil CO2 leaves the exhaust of each kind of vehicle?
SELECT year, scope, vehicle_type, sum(tonnes) / 1e6 AS mt_co2
FROM result_emissions
WHERE policy = 'none' AND scenario = 'reference' AND region = 'uk'
  AND stage = 'direct' AND pollutant = 'co2' AND year IN (1995, 2025, 2050)
GROUP BY year, scope, vehicle_type
ORDER BY year, scope, vehicle_type;
